#include "engine/system/lower.h"

#include <algorithm>
#include <cstdint>
#include <map>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"
#include "engine/system/array_lowering.h"
#include "engine/system/case_split.h"
#include "engine/system/large_bounds.h"
#include "engine/system/quantified_steps.h"

namespace ltlrace {
namespace {

/// A quantifier over a finite sort is written out while that takes at most this many nodes.
constexpr std::size_t expansion_limit = 20'000;

bool looks_ahead(Term shift) { return shift.is(Kind::Next) || shift.is(Kind::WeakNext); }

bool is_atom(Term formula) {
  const Category what = category(formula.kind());
  return what == Category::Leaf || what == Category::Application || what == Category::Shift ||
         what == Category::Array || what == Category::Comparison;
}

class Lowering {
 public:
  Lowering(Problem& problem, Origins* origins)
      : problem_(problem),
        origins_(origins),
        store_(*problem.store),
        last_(store_.make(Kind::WeakTomorrow, {store_.boolean(false)})) {}

  Lowered run(Term root) {
    result_.initial = store_.boolean(true);
    for (Sort sort : problem_.sorts) {
      if (sort.is_uninterpreted()) result_.signature.uninterpreted_sorts.push_back(sort);
    }
    root = push_quantified_steps(store_, root);
    result_.formula = formula(root);
    result_.data_is_position =
        problem_.flexible && !root.has(Trait::Shift) && !result_.formula.has(Trait::Bounded);
    encode_large_bounds(store_, result_, problem_.most_expanded);
    return std::move(result_);
  }

 private:
  /// Where a term leaves the word by a strong step, and where by a weak one.
  struct Exits {
    Term strong;
    Term weak;
  };
  /// A term, read `second` states ahead of the atom that holds it.
  using Shifted = std::pair<Term, std::int64_t>;

  Term formula(Term root) {
    TermTable<Term> memo;
    std::vector<Term> children;
    const auto done = [&](Term term) {
      if (!memo[term] && is_atom(term)) memo[term] = atom(term);
      return static_cast<bool>(memo[term]);
    };
    post_order(root, done, [&](Term term) {
      children.clear();
      for (Term child : term.children()) children.push_back(memo[child]);
      memo[term] = compound(term, children);
      if (origins_ != nullptr) origins_->lowered.emplace(memo[term], term);
    });
    return memo[root];
  }

  Term compound(Term original, std::span<const Term> operands) {
    if (category(original.kind()) == Category::Quantifier) {
      return quantifier(original, operands.back());
    }
    if (original.is(Kind::Ite)) {
      return conjunction(store_, {implication(store_, operands[0], operands[1]),
                                  disjunction(store_, {operands[0], operands[2]})});
    }
    const Term result = store_.rebuild(original, operands);
    const bool small =
        is_bounded(result.kind()) && window_of(result).high <= problem_.most_expanded;
    return small ? expand_window(store_, result) : result;
  }

  /// An atom is false if a strong step leaves the word, else true if a weak one does.
  Term atom(Term original) {
    Term plain = term({original, 0});
    if (original.has(Trait::Choice)) plain = splitter_.split(plain);
    if (!original.has(Trait::Shift)) return plain;
    const Exits out = exits(original);
    return conjunction(store_,
                       {negation(store_, out.strong), disjunction(store_, {out.weak, plain})});
  }

  Exits exits(Term root) {
    const Term never = store_.boolean(false);
    const auto done = [&](Term term) { return !term.has(Trait::Shift) || exits_.contains(term); };
    post_order(root, done, [&](Term term) {
      Exits out{never, never};
      for (Term child : term.children()) {
        if (!child.has(Trait::Shift)) continue;
        out.strong = disjunction(store_, {out.strong, exits_.at(child).strong});
        out.weak = disjunction(store_, {out.weak, exits_.at(child).weak});
      }
      exits_.emplace(term, category(term.kind()) == Category::Shift ? shift_exits(term, out) : out);
    });
    return exits_.at(root);
  }

  /// A shift leaves the word in its own way where it has no neighbour, and otherwise as its
  /// operand does in that neighbour.
  Exits shift_exits(Term shift, Exits inner) {
    const bool ahead = looks_ahead(shift);
    const auto or_at_edge = [&](Term formula) {
      return store_.make(ahead ? Kind::WeakTomorrow : Kind::WeakYesterday, {formula});
    };
    const auto only_inside = [&](Term formula) {
      if (formula.is(Kind::False)) return formula;
      return store_.make(ahead ? Kind::Tomorrow : Kind::Yesterday, {formula});
    };
    if (shift.is(Kind::Next) || shift.is(Kind::Prev)) {
      return {or_at_edge(inner.strong), only_inside(inner.weak)};
    }
    return {only_inside(inner.strong), or_at_edge(inner.weak)};
  }

  Term term(Shifted root) {
    std::vector<Shifted> stack{root};
    std::vector<Term> children;
    while (!stack.empty()) {
      const Shifted top = stack.back();
      const bool shift = category(top.first.kind()) == Category::Shift;
      const std::int64_t offset = top.second + (!shift ? 0 : looks_ahead(top.first) ? 1 : -1);
      const std::size_t height = stack.size();
      children.clear();
      for (std::size_t i = top.first.size(); i-- > 0;) {
        const auto found = terms_.find({top.first[i], offset});
        if (found == terms_.end()) {
          stack.emplace_back(top.first[i], offset);
        } else {
          children.push_back(found->second);
        }
      }
      if (stack.size() > height) continue;
      stack.pop_back();
      std::reverse(children.begin(), children.end());
      if (!terms_.contains(top)) terms_.emplace(top, shift ? children[0] : node(top, children));
    }
    return terms_.at(root);
  }

  Term node(Shifted shifted, std::vector<Term>& children) {
    const auto [original, offset] = shifted;
    switch (original.kind()) {
      case Kind::Element: return integer(static_cast<std::int64_t>(original.index()));
      case Kind::Variable: return variable_at(store_.leaf(encoded(original.symbol())), offset);
      case Kind::Constant:
      case Kind::Bound: return store_.leaf(encoded(original.symbol()));
      case Kind::Apply:
        if (problem_.flexible) children.insert(children.begin(), position(offset));
        return ranged(store_.apply(encoded(original.symbol()), children), original.sort());
      case Kind::Select: return ranged(fold(store_, Kind::Select, children), original.sort());
      case Kind::ConstArray: return arrays_.constant(original.sort(), children[0]);
      case Kind::Equal:
      case Kind::Distinct: {
        if (!original[0].sort().is_array()) break;
        const Term same = arrays_.equal(original[0].sort(), children[0], children[1]);
        return original.is(Kind::Equal) ? same : negation(store_, same);
      }
      case Kind::Divide:
      case Kind::IntDivide:
      case Kind::Modulo: return division(original.kind(), children[0], children[1]);
      case Kind::Exists:
      case Kind::Forall: return quantifier(original, children.back());
      case Kind::True:
      case Kind::False:
      case Kind::Numeral:
      case Kind::Stepped:
      case LTLRACE_SHIFT_KINDS:
      case Kind::Negate:
      case Kind::Add:
      case Kind::Subtract:
      case Kind::Multiply:
      case Kind::ToInt:
      case Kind::ToReal:
      case Kind::Ite:
      case Kind::Less:
      case Kind::LessEqual:
      case Kind::Greater:
      case Kind::GreaterEqual:
      case LTLRACE_BIT_KINDS:
      case Kind::Store:
      case LTLRACE_CONNECTIVE_KINDS:
      case LTLRACE_TEMPORAL_KINDS: break;
    }
    return refold(store_, original, children);
  }

  /// Values further off than the next state travel through a chain of new variables.
  Term variable_at(Term variable, std::int64_t offset) {
    const auto next = [&](Term term) { return store_.make(Kind::Next, {term}); };
    std::vector<Term>& chain = (offset > 0 ? ahead_ : behind_)[variable];
    if (chain.empty()) chain.push_back(variable);
    const auto links = static_cast<std::size_t>(offset > 0 ? offset - 1 : -offset);
    while (chain.size() <= links) {
      const std::string suffix = (offset > 0 ? "+" : "-") + std::to_string(chain.size());
      const Term link =
          store_.fresh(Role::Variable, variable.symbol().name() + suffix, variable.sort());
      hold_unless_last(offset > 0 ? equality(store_, link, next(chain.back()))
                                  : equality(store_, next(link), chain.back()));
      if (origins_ != nullptr)
        origins_->shifted[link] = {variable, (offset > 0 ? 1 : -1) * std::ssize(chain)};
      chain.push_back(link);
    }
    return offset > 0 ? next(chain[links]) : chain[links];
  }

  Term position(std::int64_t offset) {
    if (!clock_) {
      clock_ = store_.fresh(Role::Variable, "position", Sort::integer());
      if (origins_ != nullptr) origins_->position = clock_;
      result_.initial = equality(store_, clock_, integer(0));
      hold_unless_last(equality(store_, store_.make(Kind::Next, {clock_}),
                                store_.make(Kind::Add, {clock_, integer(1)})));
    }
    return fold(store_, Kind::Add, {clock_, integer(offset)});
  }

  /// A function or array into an enumeration becomes one into Int, where any value out of range
  /// means 0. Outside quantifiers it is cheaper to rule those values out.
  Term ranged(Term value, Sort sort) {
    if (!sort.is_enumeration()) return value;
    if (value.has(Trait::Bound)) return clamped_to(store_, value, sort);
    result_.always.push_back(in_enumeration(store_, value, sort));
    return value;
  }

  Term division(Kind kind, Term dividend, Term divisor) {
    const Term by_zero = equality(store_, divisor, store_.numeral(0, divisor.sort()));
    const Term quotient = fold(store_, kind, {dividend, divisor});
    if (by_zero.is(Kind::False)) return quotient;
    const Symbol function = store_.by_zero(kind);
    if (encoded_.emplace(function, function).second) {
      result_.signature.entries.push_back({function, function});
    }
    return fold(store_, Kind::Ite, {by_zero, store_.apply(function, {&dividend, 1}), quotient});
  }

  Term quantifier(Term original, Term body) {
    std::vector<Term> kept;
    for (Term binder : original.children().first(original.size() - 1)) {
      const Term bound = store_.leaf(encoded(binder.symbol()));
      const std::size_t values = binder.sort().is_bool() ? 2 : binder.sort().values().size();
      if (values > 0 && values * subterms(body).size() <= expansion_limit) {
        body = fold(store_, original.is(Kind::Exists) ? Kind::Or : Kind::And,
                    instances(body, bound, values));
        continue;
      }
      kept.push_back(bound);
      if (!binder.sort().is_enumeration()) continue;
      body = fold(store_, original.is(Kind::Exists) ? Kind::And : Kind::Implies,
                  {in_enumeration(store_, bound, binder.sort()), body});
    }
    kept.push_back(body);
    return kept.size() == 1 ? body : fold(store_, original.kind(), kept);
  }

  std::vector<Term> instances(Term body, Term bound, std::size_t values) {
    std::vector<Term> found;
    for (std::size_t i = 0; i < values; ++i) {
      TermMap memo{{bound, value_term(store_, static_cast<std::int64_t>(i), bound.sort())}};
      found.push_back(substitute(store_, body, memo));
    }
    return found;
  }

  Symbol encoded(Symbol original) {
    const auto [entry, fresh] = encoded_.emplace(original, original);
    if (!fresh) return entry->second;
    std::vector<Sort> parameters;
    if (problem_.flexible && original.role() == Role::Function) {
      parameters.push_back(Sort::integer());
    }
    for (Sort sort : original.parameters()) parameters.push_back(encoded_sort(store_, sort));
    if (original.sort().mentions(SortKind::Enumeration) || parameters != original.parameters()) {
      entry->second = store_.declare(original.role(), original.name(),
                                     encoded_sort(store_, original.sort()), parameters);
    }
    if (original.role() == Role::Bound) return entry->second;
    result_.signature.entries.push_back({original, entry->second});
    if (original.sort().is_enumeration() && original.role() != Role::Function) {
      result_.always.push_back(in_enumeration(store_, store_.leaf(entry->second), original.sort()));
    }
    return entry->second;
  }

  void hold_unless_last(Term formula) {
    result_.always.push_back(disjunction(store_, {last_, formula}));
  }
  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }

  Problem& problem_;
  Origins* origins_;
  TermStore& store_;
  CaseSplitter splitter_{store_, problem_.most_split_cases};
  Term last_;
  Term clock_;
  Lowered result_;
  ArrayLowering arrays_{store_, result_.always, origins_};
  std::map<Symbol, Symbol> encoded_;
  std::map<Shifted, Term> terms_;
  std::unordered_map<Term, Exits> exits_;
  std::unordered_map<Term, std::vector<Term>> ahead_;
  std::unordered_map<Term, std::vector<Term>> behind_;
};

}  // namespace

Lowered lower(Problem& problem, Term formula, Origins* origins) {
  return Lowering(problem, origins).run(formula);
}

}  // namespace ltlrace
