// From sort-checked syntax to terms, with every promotion made explicit.
#include "engine/logic/bounded.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/semantics/theory_terms.h"

namespace ltlrace::syntax {
namespace {

/// Sums and products are the same over Int and Real, so their promotion moves down to the leaves,
/// where it makes `2 * 3 + 1` a term without any Int.
bool passes_promotion_on(Kind kind) {
  return kind == Kind::Negate || kind == Kind::Add || kind == Kind::Subtract ||
         kind == Kind::Multiply || kind == Kind::Ite;
}

bool needs_real(const Syntax& syntax, const Node& node, std::size_t operand) {
  if (node.kind == Kind::Apply) {
    const std::vector<Sort>& parameters = syntax.entities[node.index].parameters;
    return operand < parameters.size() && parameters[operand].is_real();
  }
  if (category(node.kind) == Category::Array)
    return operand_sort(node, operand, syntax.theory_sort(node)).is_real();
  if (node.kind == Kind::Ite && operand == 0) return false;
  if (passes_promotion_on(node.kind)) return node.real || node.promoted;
  return node.kind == Kind::Divide || (node.real && category(node.kind) == Category::Comparison);
}

/// Backwards, postfix order meets each node before its operands, the last of them first.
void mark_promotions(Syntax& syntax, Sort result) {
  std::vector<bool> wanted{result.is_real()};
  for (auto node = syntax.nodes.rbegin(); node != syntax.nodes.rend(); ++node) {
    if (node->link == Link::Store) {
      wanted.push_back(false);  // What is shared is promoted where it is used.
      continue;
    }
    node->promoted = wanted.back();
    wanted.pop_back();
    for (std::size_t i = 0; i < node->arity; ++i) {
      wanted.push_back(needs_real(syntax, *node, i));
    }
  }
}

class Builder {
 public:
  Builder(const Source& source, Syntax& syntax)
      : syntax_(syntax), store_(*syntax.store), theories_(source, syntax) {}

  Built run() {
    for (Entity& entity : syntax_.entities) declare(entity);
    for (const Node& node : syntax_.nodes) {
      if (!slots_.follow(node, terms_)) {
        if (&node == &syntax_.nodes.back() && node.kind == Kind::And) note_conjuncts();
        const Term term = make(node, std::span(terms_).last(node.arity));
        terms_.resize(terms_.size() - node.arity);
        terms_.push_back(term);
      }
      if (node.link == Link::Store) continue;
      terms_.back() = adapt(node, terms_.back());
      begins_.resize(terms_.size());
      begins_.back() = node.begin;
    }
    if (built_.conjuncts.empty()) note_conjuncts();
    built_.root = terms_.back();
    return std::move(built_);
  }

 private:
  void declare(Entity& entity) {
    if (entity.leaf || entity.function || entity.unused) return symbols_.push_back(entity.function);
    const Symbol symbol =
        store_.declare(entity.role, std::string(entity.name), entity.sort, entity.parameters);
    symbols_.push_back(symbol);
    if (entity.role != Role::Bound) built_.symbols.push_back(symbol);
    if (entity.role != Role::Function) entity.leaf = store_.leaf(symbol);
  }

  void note_conjuncts() {
    built_.conjuncts.reserve(terms_.size());
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      built_.conjuncts.emplace_back(terms_[i], begins_[i]);
    }
  }

  Term make(const Node& node, std::span<const Term> operands) {
    if (is_bounded(node.kind)) {
      const auto [low, high] = syntax_.bounds[node.index];
      return operands.size() == 1
                 ? make_bounded(store_, node.kind, low, high, {operands[0]})
                 : make_bounded(store_, node.kind, low, high, {operands[0], operands[1]});
    }
    if (syntax_.has_theories()) {
      if (const Term term = theories_.make(node, operands)) return term;
    }
    switch (node.kind) {
      case Kind::Ite:
        return store_.make(
            Kind::Ite, {as_formula(operands[0]), as_formula(operands[1]), as_formula(operands[2])});
      case Kind::True:
      case Kind::False: return store_.boolean(node.kind == Kind::True);
      case Kind::Numeral:
        return store_.numeral(syntax_.numerals[node.index],
                              node.real || node.promoted ? Sort::real() : Sort::integer());
      case Kind::Variable: return syntax_.entities[node.index].leaf;
      case Kind::Apply: return store_.apply(symbols_[node.index], operands);
      case Kind::ToInt:
      case Kind::ToReal:
        if (operands[0].sort().is_real() == node.real) return operands[0];
        break;
      case Kind::Element:
      case Kind::Constant:
      case Kind::Bound:
      case Kind::Stepped:
      case LTLRACE_SHIFT_KINDS:
      case Kind::Negate:
      case Kind::Add:
      case Kind::Subtract:
      case Kind::Multiply:
      case Kind::Divide:
      case Kind::IntDivide:
      case Kind::Modulo:
      case LTLRACE_BIT_KINDS:
      case LTLRACE_ARRAY_KINDS:
      case LTLRACE_COMPARISON_KINDS:
      case LTLRACE_FORMULA_KINDS: break;
    }
    return store_.make(node.kind, operands);
  }

  /// Fits a term to the place where it stands.
  Term adapt(const Node& node, Term term) {
    if (node.link == Link::Load && syntax_.theory_sort(node).is_bits() && term.sort().is_int())
      return theories_.as_bits(term, syntax_.theory_sort(node), node.begin);
    if (node.promoted && term.sort().is_int()) {
      const bool shared_numeral = node.link == Link::Load && term.is(Kind::Numeral);
      return shared_numeral ? store_.numeral(term.number(), Sort::real())
                            : store_.make(Kind::ToReal, {term});
    }
    return node.formula ? as_formula(term) : term;
  }

  /// Strength belongs to an atom, so a shifted proposition on its own needs one.
  Term as_formula(Term term) {
    if (!term.sort().is_bool() || category(term.kind()) != Category::Shift) return term;
    return store_.make(Kind::Equal, {term, store_.boolean(true)});
  }

  Syntax& syntax_;
  TermStore& store_;
  TheoryTerms theories_;
  Built built_;
  Slots<Term> slots_;
  std::vector<Symbol> symbols_;  // By entity.
  std::vector<Term> terms_;      // The stack of operands,
  std::vector<Offset> begins_;   // and where each starts.
};

}  // namespace

Built build_terms(const Source& source, Syntax& syntax, Sort result) {
  mark_promotions(syntax, result);
  return Builder(source, syntax).run();
}

}  // namespace ltlrace::syntax
