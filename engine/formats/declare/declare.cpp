#include "engine/formats/declare/declare.h"

#include <algorithm>
#include <map>

#include "engine/formats/declare/condition.h"
#include "engine/formats/declare/constraint.h"
#include "engine/formats/declare/events.h"
#include "engine/formats/declare/lines.h"
#include "engine/formats/declare/relation.h"
#include "engine/syntax/parse.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

/// A count up to this one is spelt out in temporal operators. A greater one takes a counter.
constexpr std::int64_t most_nested = 8;

class ConstraintEncoder {
 public:
  ConstraintEncoder(process::Builder& builder, Events& events)
      : b_(builder), events_(events), relations_(builder, events) {}

  ConstraintMeaning encode(const Constraint& constraint) {
    ConstraintMeaning meaning{constraint.name, constraint.form.shape};
    if (constraint.form.shape >= Shape::Relation) {
      add_relation(constraint, meaning);
      return meaning;
    }
    const Scope scope{.activation = constraint.activities[0],
                      .activation_name = constraint.event_names[0],
                      .other_name = constraint.event_names[1]};
    const Term first = meaning.events[0] = in_time(constraint, activation(constraint, scope));
    const Number& count = constraint.count;
    if (meaning.shape == Shape::AtLeast || meaning.shape == Shape::Exactly) meaning.least = count;
    if (meaning.shape == Shape::AtMost || meaning.shape == Shape::Exactly) meaning.most = count;
    if (meaning.shape == Shape::FewerThan) meaning.most = count - 1;
    if (constraint.form.counts()) {
      meaning.formula = occurrences(first, meaning.least, meaning.most);
      std::vector<Term> ways;
      if (meaning.least > 0) ways.push_back(occurrences(first, 0, meaning.least - 1));
      if (meaning.most) ways.push_back(occurrences(first, *meaning.most + 1, std::nullopt));
      meaning.violation = b_.any(ways);
    } else if (constraint.form.binary()) {
      add_choice(constraint, meaning);
    } else {
      meaning.formula = meaning.shape == Shape::Init ? first : b_.whenever(b_.last(), first);
    }
    return meaning;
  }

  DirectCheck direct_check() const {
    return {relations_.correlations(), {counters_.begin(), counters_.end()}};
  }

 private:
  /// An occurrence of the activity that meets the first condition.
  Term activation(const Constraint& constraint, const Scope& scope) {
    return b_.all(
        {events_.activity(scope.activation),
         events_.instantiate(read_condition(b_, events_, constraint.conditions[0], scope))});
  }

  /// Where there is no target, a window counts from the first event.
  Term in_time(const Constraint& constraint, Term event) const {
    event = events_.certainly(event);
    if (!constraint.window) return event;
    const Term time = events_.variable(events_.model().time.value());
    return b_.all({event, b_.compare(Kind::GreaterEqual, time, constraint.window->low),
                   b_.compare(Kind::LessEqual, time, constraint.window->high)});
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
  void add_choice(const Constraint& constraint, ConstraintMeaning& meaning) {
    const auto [one, other] = constraint.conditions;
    const std::size_t activity = constraint.activities[1];
    const Term condition = read_condition(
        b_, events_, other,
        {activity, activity, true, constraint.event_names[1], {}, constraint.event_names[0]});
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
    meaning.events[1] =
        in_time(constraint, b_.all({events_.activity(activity), events_.instantiate(condition)}));
    const Term a = b_.make(Kind::Eventually, meaning.events[0]);
    const Term b = b_.make(Kind::Eventually, meaning.events[1]);
    meaning.formula = meaning.shape == Shape::Choice
                          ? b_.any({a, b})
                          : b_.all({b_.any({a, b}), b_.make(Kind::Not, b_.all({a, b}))});
  }

  void add_relation(const Constraint& constraint, ConstraintMeaning& meaning) {
    const Template& form = constraint.form;
    const std::size_t first = form.direction == Direction::Before ? 1 : 0;
    const Scope pair{constraint.activities[first], constraint.activities[1 - first], first == 0,
                     constraint.event_names[first], constraint.event_names[1 - first]};
    const Scope alone{.activation = pair.activation,
                      .activation_name = pair.activation_name,
                      .other_name = pair.target_name};
    const bool strict = form.reach == Reach::Chain ||
                        (form.reach == Reach::Alternate && form.direction == Direction::After);
    if (pair.activation == pair.target && !strict) {
      b_.warn(constraint.at,
              "the two activities are the same, and an event counts as its own target");
    }
    const Relation forth{form.direction,
                         form.reach,
                         form.negative,
                         activation(constraint, alone),
                         events_.activity(constraint.activities[1 - first]),
                         read_condition(b_, events_, constraint.conditions[1], pair),
                         constraint.window};
    const Rule rule = meaning.rules.emplace_back(relations_.encode(forth));
    meaning.formula = rule.formula;
    meaning.activation = rule.activation;
    if (form.shape == Shape::Relation) return;

    if (mentions_activation(forth.condition) && !mentions_target(forth.condition)) {
      b_.source().fail(offset_of(b_.source(), constraint.conditions[1]),
                       "in " + quote(form.name) +
                           ", A is the first activity and T the second, but "
                           "the second condition mentions only A");
    }
    const Relation back = converse(forth);
    meaning.activation = b_.any({rule.activation, events_.certainly(back.activation)});
    if (form.negative) return;
    meaning.rules.push_back(relations_.encode(back));
    meaning.formula = b_.all({rule.formula, meaning.rules[1].formula});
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

Meaning read_meaning(const Source& source, const ReadOptions& options, bool for_logs) {
  process::Builder builder(source);
  const Model model = parse_model(builder, options.property.value_or(""), for_logs);
  Events events(builder, model);
  ConstraintEncoder encoder(builder, events);
  Meaning meaning;
  read_each_of(model.constraints.size(), [&](std::size_t i) {
    const Constraint& constraint = model.constraints[i];
    builder.require(constraint.at,
                    meaning.constraints.emplace_back(encoder.encode(constraint)).formula);
  });
  Input& input = meaning.input;
  if (!for_logs) {
    input.view = events.view(options.property);
    input.log = events.log_form();
    input.settle = encoder.direct_check();
  } else if (options.property) {
    events.name_codes(input);
  }
  events.describe(meaning);
  // This takes the terms' store from the builder, so it comes last.
  input.problem = builder.finish();
  input.system = true;
  // The conjuncts are in the order of the file too.
  auto conjunct = input.problem.conjuncts.begin();
  Place place;
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    place = source.place(model.constraints[i].at, place);
    for (; conjunct != input.problem.conjuncts.end() && conjunct->line <= place.line; ++conjunct) {
      if (conjunct->line == place.line && conjunct->formula == meaning.constraints[i].formula)
        conjunct->name = model.constraints[i].name;
    }
  }
  return meaning;
}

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
  return read_declare_meaning(source, options).input;
}

declare::Meaning read_declare_meaning(const Source& source, const ReadOptions& options) {
  return declare::read_meaning(source, options, false);
}

declare::Meaning read_declare_for_logs(const Source& source, const ReadOptions& options) {
  declare::Meaning meaning = declare::read_meaning(source, options, true);
  if (!options.property) return meaning;
  Input& input = meaning.input;
  if (options.default_sort) input.problem.default_sort = *options.default_sort;
  const std::size_t known = input.problem.symbols.size();
  input.property = input.filter(
      input.problem, known,
      parse_property(*options.property, "--property", input.problem, {NewNames::Refused}));
  return meaning;
}

}  // namespace ltlrace
