#include "engine/control/definitions.h"

#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// A longer clause is not taken for one case of a definition.
constexpr std::size_t most_condition_literals = 8;

class DefinitionFinder {
 public:
  explicit DefinitionFinder(Commands& commands) : commands_(commands), store_(commands.store()) {}

  TermMap run(std::vector<Term>& conjuncts) {
    for (Term conjunct : conjuncts) {
      for (const auto& [local, value] : solutions(conjunct))
        accept(local, value, conjunct, conjunct);
    }
    if (values_.empty()) {
      for (Term conjunct : conjuncts) pair_up(conjunct);
    }
    std::erase_if(conjuncts, [&](Term conjunct) { return used_.contains(conjunct); });
    return std::move(values_);
  }

 private:
  /// A conjunct `unless | local = value`, for each such local.
  struct Case {
    Term conjunct;
    Assignment values;
  };

  /// Each local for which the formula is equivalent to `local = value`.
  Assignment solutions(Term formula) {
    const Term atom = formula.is(Kind::Not) ? formula[0] : formula;
    if (commands_.is_local(atom)) return {{atom, store_.boolean(atom == formula)}};
    Assignment found;
    for (std::size_t i = 0; (formula.is(Kind::Iff) || formula.is(Kind::Equal)) && i < 2; ++i) {
      if (commands_.is_local(formula[i])) found.emplace(formula[i], formula[1 - i]);
    }
    if (formula.is(Kind::Equal) && found.empty() && formula[0].sort().is_numeric())
      return linear_solutions(difference_of(formula));
    // Negation normal form writes `p <-> a` as `(!p | a) & (p | !a)`.
    if (!formula.is(Kind::And) || formula.size() != 2) return found;
    const Term clause = formula[0];
    for (std::size_t i = 0; clause.is(Kind::Or) && clause.size() == 2 && i < 2; ++i) {
      const bool positive = !clause[i].is(Kind::Not);
      const Term local = positive ? clause[i] : clause[i][0];
      if (!commands_.is_local(local)) continue;
      const Term opposite = commands_.negated(clause[1 - i]);
      if (formula[1] != disjunction(store_, {negation(store_, clause[i]), opposite})) continue;
      found.emplace(local, positive ? opposite : clause[1 - i]);
    }
    return found;
  }

  Assignment linear_solutions(Linear form) {
    form.scale(1 / form.content());
    const bool integral = form.over_integers() && form.constant.is_integer();
    Assignment found;
    for (const auto& [unknown, factor] : form.addends) {
      if (!commands_.is_local(unknown)) continue;
      if (unknown.sort().is_int() && (!integral || factor.abs() != 1)) continue;
      Linear rest = form;
      rest.add(Linear::of(unknown), -factor);
      rest.scale(-1 / factor);
      found.emplace(unknown, to_term(store_, rest, unknown.sort()));
    }
    return found;
  }

  /// `(c | x = a) & (!c | x = b)` says that the proposition x is `if c then b else a`.
  void pair_up(Term conjunct) {
    if (!conjunct.is(Kind::Or)) return;
    std::vector<std::vector<Term>> spellings{
        {conjunct.children().begin(), conjunct.children().end()}};
    if (const auto flat = operands(conjunct, Kind::Or); flat != spellings[0])
      spellings.push_back(flat);
    for (const std::vector<Term>& literals : spellings) {
      for (std::size_t i = 0; literals.size() <= most_condition_literals && i < literals.size();
           ++i) {
        const Case own{conjunct, solutions(literals[i])};
        if (own.values.empty()) continue;
        std::vector<Term> rest = literals;
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
        const Term unless = disjunction(store_, rest);
        for (const Case& other : cases_[commands_.negated(unless)]) combine(unless, other, own);
        cases_[unless].push_back(own);
      }
    }
  }

  void combine(Term condition, const Case& then, const Case& otherwise) {
    for (const auto& [local, value] : then.values) {
      const auto other = otherwise.values.find(local);
      if (other == otherwise.values.end() || !local.sort().is_bool()) continue;
      const Term unless = commands_.negated(condition);
      accept(local,
             disjunction(store_, {conjunction(store_, {condition, value}),
                                  conjunction(store_, {unless, other->second})}),
             then.conjunct, otherwise.conjunct);
    }
  }

  void accept(Term local, Term value, Term first, Term second) {
    if (used_.contains(first) || used_.contains(second)) return;
    if (read_.contains(local) || values_.contains(local)) return;
    const std::vector<Term> inside = subterms(value);
    const auto defined = [&](Term term) { return term == local || values_.contains(term); };
    if (std::ranges::any_of(inside, defined)) return;
    read_.insert(inside.begin(), inside.end());
    values_.emplace(local, value);
    used_.insert({first, second});
  }

  Commands& commands_;
  TermStore& store_;
  std::unordered_map<Term, std::vector<Case>> cases_;  // By `unless`.
  TermMap values_;
  std::unordered_set<Term> read_;
  std::unordered_set<Term> used_;
};

}  // namespace

TermMap take_definitions(Commands& commands, std::vector<Term>& conjuncts) {
  return DefinitionFinder(commands).run(conjuncts);
}

}  // namespace ltlrace
