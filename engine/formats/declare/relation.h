// Constraints that relate each activation to a target, as formulas.
//
// A correlation condition speaks of both events, as in "for every order there is a later payment of
// at least its amount". That quantifies over the activation's values across temporal operators,
// which the logic does not allow. Each translation here is exact all the same: a trace keeps the
// constraint if and only if the formula holds of it for some values of the new symbols.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "engine/formats/declare/constraint.h"
#include "engine/formats/declare/direct.h"
#include "engine/formats/declare/events.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::declare {

struct Relation {
  Direction direction = Direction::After;
  Reach reach = Reach::Any;
  bool negative = false;
  /// Each is true in the states that hold such an event.
  Term activation;
  Term target;
  /// A condition on the pair.
  Term condition;
  std::optional<Window> window = {};
};

/// The conjuncts of a condition on a pair, by the events that they mention.
struct Conjuncts {
  explicit Conjuncts(Term condition);

  std::vector<Term> of_activation;
  std::vector<Term> of_target;  // With those that mention neither.
  std::vector<Term> of_both;
};

class RelationEncoder {
 public:
  RelationEncoder(process::Builder& builder, const Events& events) : b_(builder), events_(events) {}

  /// With its formula.
  Rule encode(const Relation& relation);
  /// Those of the relations so far whose formulas have helpers.
  const std::vector<Correlation>& correlations() const { return correlations_; }

 private:
  /// `low < high` or `low <= high`, where `low` is over the activation and `high` over the target.
  struct Inequality {
    Kind kind;
    Term low;
    Term high;
  };

  /// The conjuncts that say that the target lies in the window.
  std::vector<Term> window_conjuncts(const Relation& relation) const;
  /// Fills in the keys of the rule, and returns the inequalities whose disjunction is the rest.
  std::vector<Inequality> find_keys(Rule& rule, const std::vector<Term>& conjuncts) const;
  Term formula_of(const Rule& rule);
  /// The template's own formula. An alternation is broken by any activation of `relation`.
  Term plain(const Relation& relation, Term activation, Term target) const;
  Term adjacent(const Relation& relation) const;
  /// For a condition whose every conjunct mentions both events.
  Term with_helpers(const Relation& relation, const std::vector<Term>& conjuncts);
  void note_correlation(const Relation& relation, const std::vector<Term>& conjuncts, Term formula);
  Term by_register(const Relation& relation);
  /// The condition as a disjunction of inequalities, or none if it has not that form.
  std::vector<Inequality> inequalities(Term condition) const;
  Term by_threshold(const Relation& relation, Term activation, Term target,
                    const std::vector<Inequality>& alternatives);
  bool has_at_most_cases(Term condition, std::size_t most) const;
  Term by_cases(const Relation& relation, const std::vector<Inequality>& alternatives);
  Term consequences(const Relation& relation);
  Term by_positions(const Relation& relation);

  process::Builder& b_;
  const Events& events_;
  std::vector<Correlation> correlations_;
  // What `by_positions` shares between constraints.
  Term position_;
  Term last_position_;
  std::map<std::size_t, Symbol> histories_;
};

}  // namespace ltlrace::declare
