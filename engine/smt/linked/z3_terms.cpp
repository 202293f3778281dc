#include "engine/smt/linked/z3_terms.h"

#include <optional>

#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

std::optional<Kind> kind_of(Z3_decl_kind kind) {
  switch (kind) {
    case Z3_OP_EQ:
    case Z3_OP_IFF: return Kind::Equal;
    case Z3_OP_XOR:
    case Z3_OP_DISTINCT: return Kind::Distinct;
    case Z3_OP_ITE: return Kind::Ite;
    case Z3_OP_AND: return Kind::And;
    case Z3_OP_OR: return Kind::Or;
    case Z3_OP_NOT: return Kind::Not;
    case Z3_OP_IMPLIES: return Kind::Implies;
    case Z3_OP_LE: return Kind::LessEqual;
    case Z3_OP_GE: return Kind::GreaterEqual;
    case Z3_OP_LT: return Kind::Less;
    case Z3_OP_GT: return Kind::Greater;
    case Z3_OP_ADD: return Kind::Add;
    case Z3_OP_SUB: return Kind::Subtract;
    case Z3_OP_UMINUS: return Kind::Negate;
    case Z3_OP_MUL: return Kind::Multiply;
    case Z3_OP_DIV: return Kind::Divide;
    case Z3_OP_IDIV: return Kind::IntDivide;
    case Z3_OP_MOD: return Kind::Modulo;
    case Z3_OP_TO_REAL: return Kind::ToReal;
    case Z3_OP_TO_INT: return Kind::ToInt;
    case Z3_OP_SELECT: return Kind::Select;
    case Z3_OP_STORE: return Kind::Store;
    default: return std::nullopt;
  }
}

Z3_ast make_operator(Z3_context c, Term term, std::span<const Z3_ast> x) {
  const Kind kind = term.kind();
  const auto count = static_cast<unsigned>(x.size());
  switch (kind) {
    case Kind::True: return Z3_mk_true(c);
    case Kind::False: return Z3_mk_false(c);
    case Kind::Negate: return Z3_mk_unary_minus(c, x[0]);
    case Kind::Add: return Z3_mk_add(c, count, x.data());
    case Kind::Subtract: return Z3_mk_sub(c, count, x.data());
    case Kind::Multiply: return Z3_mk_mul(c, count, x.data());
    case Kind::Divide:
    case Kind::IntDivide: return Z3_mk_div(c, x[0], x[1]);
    case Kind::Modulo: return Z3_mk_mod(c, x[0], x[1]);
    case Kind::ToInt: return Z3_mk_real2int(c, x[0]);
    case Kind::ToReal: return Z3_mk_int2real(c, x[0]);
    case Kind::BvNot: return Z3_mk_bvnot(c, x[0]);
    case Kind::BvNeg: return Z3_mk_bvneg(c, x[0]);
    case Kind::BvAnd: return Z3_mk_bvand(c, x[0], x[1]);
    case Kind::BvOr: return Z3_mk_bvor(c, x[0], x[1]);
    case Kind::BvXor: return Z3_mk_bvxor(c, x[0], x[1]);
    case Kind::BvAdd: return Z3_mk_bvadd(c, x[0], x[1]);
    case Kind::BvSub: return Z3_mk_bvsub(c, x[0], x[1]);
    case Kind::BvMul: return Z3_mk_bvmul(c, x[0], x[1]);
    case Kind::BvUdiv: return Z3_mk_bvudiv(c, x[0], x[1]);
    case Kind::BvUrem: return Z3_mk_bvurem(c, x[0], x[1]);
    case Kind::BvSdiv: return Z3_mk_bvsdiv(c, x[0], x[1]);
    case Kind::BvSrem: return Z3_mk_bvsrem(c, x[0], x[1]);
    case Kind::BvSmod: return Z3_mk_bvsmod(c, x[0], x[1]);
    case Kind::BvShl: return Z3_mk_bvshl(c, x[0], x[1]);
    case Kind::BvLshr: return Z3_mk_bvlshr(c, x[0], x[1]);
    case Kind::BvAshr: return Z3_mk_bvashr(c, x[0], x[1]);
    case Kind::BvUlt: return Z3_mk_bvult(c, x[0], x[1]);
    case Kind::BvUle: return Z3_mk_bvule(c, x[0], x[1]);
    case Kind::BvSlt: return Z3_mk_bvslt(c, x[0], x[1]);
    case Kind::BvSle: return Z3_mk_bvsle(c, x[0], x[1]);
    case Kind::Concat: return Z3_mk_concat(c, x[0], x[1]);
    case Kind::Select: return Z3_mk_select(c, x[0], x[1]);
    case Kind::Extract: return Z3_mk_extract(c, indices_of(term)[0], indices_of(term)[1], x[0]);
    case Kind::ZeroExtend: return Z3_mk_zero_ext(c, indices_of(term)[0], x[0]);
    case Kind::SignExtend: return Z3_mk_sign_ext(c, indices_of(term)[0], x[0]);
    case Kind::IntToBv: return Z3_mk_int2bv(c, indices_of(term)[0], x[0]);
    case Kind::BvToInt: return Z3_mk_bv2int(c, x[0], false);
    case Kind::Store: return Z3_mk_store(c, x[0], x[1], x[2]);
    case Kind::Ite: return Z3_mk_ite(c, x[0], x[1], x[2]);
    case Kind::Iff:
    case Kind::Equal: return Z3_mk_eq(c, x[0], x[1]);
    case Kind::Distinct: return Z3_mk_distinct(c, count, x.data());
    case Kind::Less: return Z3_mk_lt(c, x[0], x[1]);
    case Kind::LessEqual: return Z3_mk_le(c, x[0], x[1]);
    case Kind::Greater: return Z3_mk_gt(c, x[0], x[1]);
    case Kind::GreaterEqual: return Z3_mk_ge(c, x[0], x[1]);
    case Kind::Not: return Z3_mk_not(c, x[0]);
    case Kind::And: return Z3_mk_and(c, count, x.data());
    case Kind::Or: return Z3_mk_or(c, count, x.data());
    case Kind::Implies: return Z3_mk_implies(c, x[0], x[1]);
    case Kind::Numeral:
    case Kind::Element:
    case Kind::Variable:
    case Kind::Constant:
    case Kind::Bound:
    case Kind::Stepped:
    case Kind::Apply:
    case Kind::ConstArray:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_QUANTIFIER_KINDS:
    case LTLRACE_TEMPORAL_KINDS: break;
  }
  unexpected_operator(kind);
}

}  // namespace

Z3Terms::Z3Terms(TermStore& store) : store_(store), alive_(context_) {}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
z3::sort Z3Terms::sort(Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool: return context_.bool_sort();
    case SortKind::Int: return context_.int_sort();
    case SortKind::Real: return context_.real_sort();
    case SortKind::Uninterpreted:
      return context_.uninterpreted_sort(
          sorts_.emplace("s" + std::to_string(sort.id()), sort).first->first.c_str());
    case SortKind::Bits: return context_.bv_sort(sort.width());
    case SortKind::Array: {
      const z3::sort index = this->sort(sort.index());
      return context_.array_sort(index, this->sort(sort.element()));
    }
    case SortKind::Enumeration: break;
  }
  unexpected_sort(sort);
}

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
Sort Z3Terms::import(const z3::sort& sort) {
  if (sort.is_bool()) return Sort::boolean();
  if (sort.is_arith()) return sort.is_int() ? Sort::integer() : Sort::real();
  if (sort.is_bv()) return store_.bits(sort.bv_size());
  if (sort.is_array()) {
    const Sort index = import(sort.array_domain());
    return store_.array(index, import(sort.array_range()));
  }
  const auto found = sorts_.find(sort.name().str());
  if (found == sorts_.end()) throw Unsupported("Z3's model leaves a value open");
  return found->second;
}

z3::func_decl Z3Terms::function(Symbol function) {
  if (const auto found = functions_.find(function); found != functions_.end()) return found->second;
  z3::sort_vector domain(context_);
  for (Sort parameter : function.parameters()) domain.push_back(sort(parameter));
  const std::string name = "f" + std::to_string(function.id());
  const z3::func_decl declared = context_.function(name.c_str(), domain, sort(function.sort()));
  return functions_.emplace(function, declared).first->second;
}

z3::expr Z3Terms::translate(Term root) {
  post_order(
      root, [&](Term term) { return cache_[term] != nullptr; },
      [&](Term term) {
        const z3::expr built = build(term);
        alive_.push_back(built);
        cache_[term] = built;
        if (is_free_constant(term)) leaves_.emplace(built.id(), term);
      });
  return {context_, cache_[root]};
}

z3::expr Z3Terms::build(Term term) {
  if (is_free_constant(term)) {
    return context_.constant(("t" + std::to_string(term.id())).c_str(), sort(term.sort()));
  }
  if (term.is(Kind::Numeral)) {
    const std::string text = term.number().str();
    if (term.sort().is_bits()) return context_.bv_val(text.c_str(), term.sort().width());
    return term.sort().is_int() ? context_.int_val(text.c_str()) : context_.real_val(text.c_str());
  }
  std::vector<Z3_ast> children;
  for (Term child : term.children()) children.push_back(cache_[child]);
  if (category(term.kind()) == Category::Quantifier) return quantifier(term, children);
  if (term.is(Kind::ConstArray))
    return z3::const_array(sort(term.sort().index()), z3::expr(context_, children[0]));
  if (!term.is(Kind::Apply)) {
    Z3_ast built = make_operator(context_, term, children);
    context_.check_error();
    return {context_, built};
  }
  applications_.note(term);
  z3::expr_vector arguments(context_);
  for (Z3_ast child : children) arguments.push_back(z3::expr(context_, child));
  return function(term.symbol())(arguments);
}

z3::expr Z3Terms::quantifier(Term term, std::span<const Z3_ast> children) {
  z3::expr_vector bound(context_);
  for (Z3_ast child : children.first(children.size() - 1))
    bound.push_back(z3::expr(context_, child));
  const z3::expr body(context_, children.back());
  return term.is(Kind::Exists) ? z3::exists(bound, body) : z3::forall(bound, body);
}

Term Z3Terms::import(const z3::expr& root, const Foreign& foreign) {
  std::unordered_map<unsigned, Term> memo;
  std::vector<z3::expr> stack{root};
  while (!stack.empty()) {
    const z3::expr top = stack.back();
    const std::size_t height = stack.size();
    std::vector<Term> children;
    for (unsigned i = 0; top.is_app() && i < top.num_args(); ++i) {
      const auto found = memo.find(top.arg(i).id());
      if (found == memo.end()) {
        stack.push_back(top.arg(i));
      } else {
        children.push_back(found->second);
      }
    }
    if (stack.size() > height) continue;
    stack.pop_back();
    if (!memo.contains(top.id())) memo[top.id()] = import_node(top, std::move(children), foreign);
  }
  return memo.at(root.id());
}

Term Z3Terms::import_node(const z3::expr& expr, std::vector<Term> children,
                          const Foreign& foreign) {
  if (const auto leaf = leaves_.find(expr.id()); leaf != leaves_.end()) return leaf->second;
  if (expr.is_var()) return foreign(expr, {});
  if (!expr.is_app()) throw Unsupported("Z3's answer holds a quantifier");
  if (expr.is_algebraic()) throw Unsupported("the model has an irrational value");
  if (expr.is_true() || expr.is_false()) return store_.boolean(expr.is_true());
  if ((expr.is_arith() || expr.is_bv()) && expr.is_numeral()) {
    return store_.numeral(Number::parse(Z3_get_numeral_string(context_, expr)).value(),
                          import(expr.get_sort()));
  }
  if (expr.decl().decl_kind() == Z3_OP_CONST_ARRAY)
    return store_.indexed(Kind::ConstArray, import(expr.get_sort()), children[0]);
  if (const auto kind = kind_of(expr.decl().decl_kind())) {
    return import_operator(store_, *kind, std::move(children));
  }
  if (expr.decl().decl_kind() == Z3_OP_UNINTERPRETED ||
      expr.get_sort().sort_kind() == Z3_UNINTERPRETED_SORT) {
    return foreign(expr, children);
  }
  return import_bit_operator(expr.decl(), children);
}

Term Z3Terms::import_bit_operator(const z3::func_decl& function, std::span<const Term> operands) {
  const std::string name = function.name().str();
  const BitOperator* about = find_bit_operator(name == "bit2bool" ? "extract" : name);
  if (about == nullptr) throw Unsupported("Z3's answer holds the operator " + name);
  std::vector<Number> indices;
  for (unsigned i = 0; i < Z3_get_decl_num_parameters(context_, function); ++i)
    indices.emplace_back(Z3_get_decl_int_parameter(context_, function, i));
  if (name != "bit2bool") return import_bits(store_, *about, indices, operands);
  indices.push_back(indices.at(0));
  const Term bit = import_bits(store_, *about, indices, operands);
  return equality(store_, bit, store_.numeral(1, bit.sort()));
}

std::uint64_t Z3Terms::take_units(const z3::stats& statistics) {
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) != "rlimit count") continue;
    // Some versions cut the count to 32 bits; the difference survives a wrap.
    const auto count =
        statistics.is_uint(i)
            ? statistics.uint_value(i)
            : static_cast<std::uint32_t>(static_cast<std::uint64_t>(statistics.double_value(i)));
    return count - std::exchange(counted_units_, count);
  }
  return 0;
}

}  // namespace ltlrace
