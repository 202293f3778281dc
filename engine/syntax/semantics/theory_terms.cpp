#include "engine/syntax/semantics/theory_terms.h"

#include <algorithm>

#include "support/text.h"

namespace ltlrace::syntax {

bool wraps(Kind kind) {
  return kind == Kind::Negate || kind == Kind::Add || kind == Kind::Subtract ||
         kind == Kind::Multiply;
}

bool takes_integer(const BitOperator& about) { return about.name.starts_with("int"); }

bool unfolds_to_formula(const BitOperator& about) {
  return about.name == "bvcomp" ||
         std::ranges::any_of(std::array{"lt", "le", "gt", "ge", "o"},
                             [&](const char* ending) { return about.name.ends_with(ending); });
}

Sort result_sort(TermStore& store, const BitOperator& about, std::span<const Number> indices,
                 std::span<const Sort> operands) {
  std::vector<Term> zeros;
  zeros.reserve(operands.size());
  for (const Sort sort : operands) zeros.push_back(store.numeral(0, sort));
  return apply_bit_operator(store, about, indices, zeros).sort();
}

bool is_index(const Node& node, std::size_t position) {
  if (node.kind != Kind::ConstArray) return position % 2 == 1;
  return position % 2 == 0 && position + 1 < node.arity;
}

Sort operand_sort(const Node& node, std::size_t position, Sort array) {
  if (position == 0 && node.kind != Kind::ConstArray) return array;
  return is_index(node, position) ? array.index() : array.element();
}

Term TheoryTerms::make(const Node& node, std::span<const Term> operands) {
  const Category group = category(node.kind);
  if (node.kind == Kind::Numeral && syntax_.theory_sort(node).is_bits())
    return bit_numeral(syntax_.numerals[node.index], syntax_.theory_sort(node), node.begin);
  if (node.kind == Kind::Apply) {
    const Entity& callee = syntax_.entities[node.index];
    if (callee.bit_operator) return bit_call(*callee.bit_operator, operands);
    return callee.annotation ? operands[0] : Term();
  }
  if (group == Category::Array) return array_operator(node, operands);
  if (group == Category::Shift && operands[0].has(Trait::Bound))
    return move_shift_inward(node.kind, operands[0]);
  const bool may_take_bits = group == Category::Arithmetic || group == Category::Comparison;
  return may_take_bits && operands[0].sort().is_bits() ? overloaded(node.kind, operands) : Term();
}

/// A minus sign wraps, as it does before any other term.
Term TheoryTerms::bit_numeral(const Number& value, Sort sort, Offset at) {
  if (value.abs() >= bit_patterns(sort)) {
    source_.fail(at, abridge(value.abs().str()) + " does not fit in " +
                         counted(sort.width(), "bit") + ", which hold 0 to " +
                         abridge((bit_patterns(sort) - 1).str()));
  }
  return store_.numeral(wrapped(value, sort), sort);
}

Term TheoryTerms::overloaded(Kind kind, std::span<const Term> operands) {
  if (kind == Kind::Negate) return store_.make(Kind::BvNeg, operands);
  if (kind == Kind::Subtract) return store_.make(Kind::BvSub, operands);
  if (kind == Kind::Multiply) return store_.make(Kind::BvMul, operands);
  if (kind == Kind::Add)
    return apply_bit_operator(store_, *find_bit_operator("bvadd"), {}, operands);
  if (kind == Kind::Less) return store_.make(Kind::BvUlt, operands);
  if (kind == Kind::LessEqual) return store_.make(Kind::BvUle, operands);
  if (kind == Kind::Greater) return store_.make(Kind::BvUlt, {operands[1], operands[0]});
  if (kind == Kind::GreaterEqual) return store_.make(Kind::BvUle, {operands[1], operands[0]});
  return store_.make(kind, operands);
}

Term TheoryTerms::bit_call(const BitOperator& about, std::span<const Term> arguments) {
  std::vector<Number> indices;
  for (const Term index : arguments.first(about.indices)) indices.push_back(index.number());
  return apply_bit_operator(store_, about, indices, arguments.subspan(about.indices));
}

Term TheoryTerms::array_operator(const Node& node, std::span<const Term> operands) {
  std::vector<Term> terms(operands.begin(), operands.end());
  for (Term& term : terms) {
    if (builds_formulas(term.kind()) || category(term.kind()) == Category::Comparison)
      term = store_.make(Kind::Ite, {term, store_.boolean(true), store_.boolean(false)});
  }
  if (node.kind == Kind::Select) return store_.make(Kind::Select, terms);
  const bool is_value = node.kind == Kind::ConstArray;
  Term table = is_value ? store_.indexed(Kind::ConstArray, syntax_.theory_sort(node), terms.back())
                        : terms.front();
  for (std::size_t i = is_value ? 0 : 1; i + 1 < terms.size(); i += 2)
    table = store_.make(Kind::Store, {table, terms[i], terms[i + 1]});
  return table;
}

Term TheoryTerms::as_bits(Term integer, Sort sort, Offset at) {
  TermMap& memo = as_bits_[sort];
  const auto done = [&](Term term) { return term.sort().is_bool() || memo.contains(term); };
  post_order(integer, done, [&](Term term) {
    std::vector<Term> operands;
    for (const Term child : term.children())
      operands.push_back(child.sort().is_bool() ? child : memo.at(child));
    memo.emplace(term, term.is(Kind::Numeral) ? bit_numeral(term.number(), sort, at)
                                              : overloaded(term.kind(), operands));
  });
  return memo.at(integer);
}

/// Makes `next(a[k])` into `next(a)[k]`. A bound variable is the same in every state, and so is
/// each operator that the shift moves past. It stays on the array, so the atom keeps its strength.
/// `check_nesting` has seen to it that what is shifted whole here binds all its variables.
Term TheoryTerms::move_shift_inward(Kind shift, Term term) {
  TermMap& memo = shifted_[shift];
  const auto whole = [&](Term part) {
    return !part.has(Trait::Bound) || part.is(Kind::Ite) ||
           (part.is(Kind::Apply) && syntax_.flexible);
  };
  const auto moved = [&](Term part) {
    if (!whole(part)) return memo.at(part);
    return part.is(Kind::Numeral) ? part : store_.make(shift, {part});
  };
  const auto done = [&](Term part) { return whole(part) || memo.contains(part); };
  post_order(term, done, [&](Term part) {
    std::vector<Term> operands;
    for (const Term child : part.children()) operands.push_back(moved(child));
    memo.emplace(part, store_.rebuild(part, operands));
  });
  return moved(term);
}

}  // namespace ltlrace::syntax
