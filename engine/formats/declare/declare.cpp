#include "engine/formats/declare/declare.h"

#include <algorithm>
#include <map>

#include "engine/formats/declare/condition.h"
#include "engine/formats/declare/constraint.h"
#include "engine/formats/declare/events.h"
#include "engine/formats/declare/lines.h"
#include "engine/formats/declare/relation.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

/// A count up to this one is spelt out in temporal operators. A greater one takes a counter.
constexpr std::int64_t most_nested = 8;

class ConstraintEncoder {
 public:
  ConstraintEncoder(process::Builder& builder, Events& events)
      : b_(builder), events_(events), relations_(builder, events) {}

  Term encode(const Constraint& constraint) {
    if (constraint.form.shape >= Shape::Relation) return relation(constraint);
    const Term first = event(constraint.activities[0], constraint.conditions[0]);
    const Number& count = constraint.count;
    switch (constraint.form.shape) {
      case Shape::AtLeast: return occurrences(first, count, {});
      case Shape::FewerThan: return occurrences(first, 0, count - 1);
      case Shape::AtMost: return occurrences(first, 0, count);
      case Shape::Exactly: return occurrences(first, count, count);
      case Shape::Init: return first;
      case Shape::End: return b_.whenever(b_.last(), first);
      default: return choice(constraint, first);
    }
  }

  DirectCheck direct_check() const {
    return {relations_.correlations(), {counters_.begin(), counters_.end()}};
  }

 private:
  /// An occurrence of the activity that meets an activation condition.
  Term event(std::size_t activity, std::string_view condition) {
    return b_.all({events_.activity(activity),
                   events_.instantiate(read_condition(b_, events_, condition, {activity}))});
  }

  Term occurrences(Term event, const Number& least, const std::optional<Number>& most) {
    std::vector<Term> formulas;
    const auto at_least = [&](const Number& count) {
      if (count > most_nested) {
        const Term reached = b_.compare(Kind::GreaterEqual, counter(event, formulas), count - 1);
        return b_.make(Kind::Eventually, b_.all({event, reached}));
      }
      Term nested = b_.make(Kind::Eventually, event);
      for (Number i = 1; i < count; i += 1) {
        nested = b_.make(Kind::Eventually, b_.all({event, b_.make(Kind::Tomorrow, nested)}));
      }
      return nested;
    };
    if (!least.is_zero()) formulas.push_back(at_least(least));
    if (most) formulas.push_back(b_.make(Kind::Not, at_least(*most + 1)));
    return b_.all(formulas);
  }

  /// How often the event occurred before the current state. Adds the definition to `formulas`.
  Term counter(Term event, std::vector<Term>& formulas) {
    Term& count = counters_[event];
    if (!count) count = b_.helper(Role::Variable, "count", Sort::integer());
    const Term more = b_.make(Kind::Add, count, b_.store().numeral(1, Sort::integer()));
    formulas.push_back(b_.compare(Kind::Equal, count, 0));
    formulas.push_back(
        b_.whenever(event, b_.make(Kind::Equal, b_.make(Kind::WeakNext, count), more)));
    formulas.push_back(b_.whenever(b_.make(Kind::Not, event), b_.unchanged(count)));
    return count;
  }

  /// A choice has no target: the second condition is about the second activity, by either letter.
  Term choice(const Constraint& constraint, Term first) {
    const auto [one, other] = constraint.conditions;
    const std::size_t activity = constraint.activities[1];
    const Term condition = read_condition(b_, events_, other, {activity, activity});
    if (mentions_activation(condition) && mentions_target(condition)) {
      b_.source().fail(
          offset_of(b_.source(), other),
          "a choice relates no two events, so a condition cannot mention both A and T");
    }
    if (!one.empty() && other.empty()) {
      b_.warn(offset_of(b_.source(), one),
              "this condition is about the first activity only, where some tools apply it to both; "
              "the second has its own, after the next '|'");
    }
    const Term a = b_.make(Kind::Eventually, first);
    const Term b = b_.make(Kind::Eventually,
                           b_.all({events_.activity(activity), events_.instantiate(condition)}));
    if (constraint.form.shape == Shape::Choice) return b_.any({a, b});
    return b_.all({b_.any({a, b}), b_.make(Kind::Not, b_.all({a, b}))});
  }

  Term relation(const Constraint& constraint) {
    const Template& form = constraint.form;
    auto [activation, target] = constraint.activities;
    if (form.direction == Direction::Before) std::swap(activation, target);
    const bool strict = form.reach == Reach::Chain ||
                        (form.reach == Reach::Alternate && form.direction == Direction::After);
    if (activation == target && !strict) {
      b_.warn(constraint.at,
              "the two activities are the same, and an event counts as its own target");
    }
    Relation forth{form.direction,
                   form.reach,
                   form.negative,
                   event(activation, constraint.conditions[0]),
                   events_.activity(target),
                   read_condition(b_, events_, constraint.conditions[1],
                                  {activation, target, form.direction != Direction::Before})};
    if (form.shape == Shape::Relation) return relations_.encode(forth);

    if (mentions_activation(forth.condition) && !mentions_target(forth.condition)) {
      b_.source().fail(offset_of(b_.source(), constraint.conditions[1]),
                       "in " + quote(form.name) +
                           ", A is the first activity and T the second, but "
                           "the second condition mentions only A");
    }
    return form.negative ? relations_.encode(forth)
                         : b_.all({relations_.encode(forth), relations_.encode(converse(forth))});
  }

  /// The targets that meet their own part of the condition become the activations.
  Relation converse(const Relation& forth) const {
    const Conjuncts parts(forth.condition);
    Relation back = forth;
    if (forth.direction == Direction::After) back.direction = Direction::Before;
    back.activation = b_.all({forth.target, b_.all(parts.of_target)});
    back.target = forth.activation;
    back.condition =
        events_.instantiate(b_.all({b_.all(parts.of_activation), b_.all(parts.of_both)}), nullptr,
                            [&](std::size_t attribute) { return events_.placeholder(attribute); });
    return back;
  }

  process::Builder& b_;
  Events& events_;
  RelationEncoder relations_;
  std::map<Term, Term> counters_;
};

}  // namespace
}  // namespace ltlrace::declare

namespace ltlrace {

bool recognise_declare(std::string_view text) {
  // `activity` may well be a variable of a formula, but then an operator or a bracket follows.
  const auto is_mark = [](std::string_view line) {
    return declare::names_template(line) ||
           (declare::kind_of(line) == declare::LineKind::Activity &&
            line.find_first_of("&|=<>!()") == std::string_view::npos &&
            line.size() > std::string_view("activity").size());
  };
  return std::ranges::any_of(declare::content_lines(text), is_mark);
}

Input read_declare(const Source& source, const ReadOptions& options) {
  process::Builder builder(source);
  const declare::Model model = declare::parse_model(builder, options.property.value_or(""));
  declare::Events events(builder, model);
  declare::ConstraintEncoder encoder(builder, events);
  declare::read_each(model.constraint_lines, [&](std::string_view line) {
    const declare::Constraint constraint = declare::parse_constraint(source, model, line);
    builder.require(constraint.at, encoder.encode(constraint));
  });
  WitnessView view = events.view(options.property);
  Input input{.problem = {},
              .view = std::move(view),
              .log = events.log_form(),
              .settle = encoder.direct_check()};
  // This takes the terms' store from the builder, so it comes last.
  input.problem = builder.finish();
  return input;
}

}  // namespace ltlrace
