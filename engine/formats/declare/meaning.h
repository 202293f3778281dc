// What a Declare model means, constraint by constraint, for those who need more than its formula.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/declare/constraint.h"
#include "engine/formats/input.h"

namespace ltlrace::declare {

/// That each activation has a target in reach, or that none has.
///
/// A condition on a pair of events has a placeholder for each attribute of the activation, and the
/// variable itself for each of the target. The other conditions are about the current event.
struct Rule {
  Direction direction = Direction::After;
  Reach reach = Reach::Any;
  bool negative = false;
  Term activation;
  Term target;
  /// An activation that fails this has no target at all.
  Term own;
  /// On the pair: without the window, and with it, for times that never decrease.
  Term condition;
  Term timed_condition;
  std::optional<Window> window = {};

  /// The two sides of each equation among the conjuncts of `condition`: over the activation, and
  /// over the target. Each is a term about the current event.
  std::vector<std::pair<Term, Term>> keys = {};
  /// Those equations are all of it.
  bool only_keys = false;
  /// Set if the rest is `first < second` or `first <= second`, again over the two events.
  std::optional<std::pair<Term, Term>> inequality = {};

  /// Of the rule alone, with helpers that are existentially quantified. True in a model for logs.
  Term formula = {};
};

struct ConstraintMeaning {
  /// As the file has it, without its empty fields.
  std::string name;
  Shape shape = Shape::Relation;
  /// Holds of the traces that keep the constraint, for some values of the problem's helpers. So its
  /// negation is that of the constraint only if it has no helper.
  Term formula = {};
  /// Of a template that counts: it holds, for some values of the helpers, of the other traces.
  Term violation = {};
  /// True at each activation. Null for a template that has none, and so is never vacuous.
  Term activation = {};
  /// Of a relation: itself, and for a mutual one its converse.
  std::vector<Rule> rules = {};
  /// Of another template: true at the events that it counts or chooses between.
  std::array<Term, 2> events = {};
  Number least = 0;
  std::optional<Number> most = {};
};

struct AttributeMeaning {
  std::string name;
  Term variable;
  Term placeholder;
  /// These two are set only for a log. A text is an Int: its position in `Meaning::texts`.
  bool is_text = false;
  /// The variable that says whether an event has the attribute.
  Term given = {};
};

struct Meaning {
  /// Owns the terms.
  Input input;
  /// In the order of the file.
  std::vector<ConstraintMeaning> constraints = {};
  /// Each with its proposition.
  std::vector<std::pair<std::string, Term>> activities = {};
  /// Those that have a domain.
  std::vector<AttributeMeaning> attributes = {};
  /// The seconds since the first event. Null unless there is a time window.
  Term time = {};
  /// For a log: the texts that the model names.
  std::vector<std::string> texts = {};
  /// What was read as an activity and a name for its event, as `Pay B` is.
  std::vector<std::string> named_events = {};
};

}  // namespace ltlrace::declare
