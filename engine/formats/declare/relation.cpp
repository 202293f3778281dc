#include "engine/formats/declare/relation.h"

#include <algorithm>
#include <array>

#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"
#include "engine/logic/traverse.h"

namespace ltlrace::declare {
namespace {

/// Up to so many cases are better than any new symbol.
constexpr std::size_t few_cases = 16;
/// And up to so many better than positions. Cases that each ask for a target cost the solvers more.
constexpr std::size_t most_positive_cases = 160;
constexpr std::size_t most_negative_cases = 1024;
/// The most terms that the cases of one constraint may copy.
constexpr std::size_t most_copied_terms = 50'000;

}  // namespace

Conjuncts::Conjuncts(Term condition) {
  for (const Term part : operands(condition, Kind::And)) {
    (!mentions_activation(part) ? of_target
     : mentions_target(part)    ? of_both
                                : of_activation)
        .push_back(part);
  }
}

Rule RelationEncoder::encode(const Relation& relation) {
  const Conjuncts parts(events_.certainly(relation.condition));
  std::vector<Term> timed = window_conjuncts(relation);
  timed.insert(timed.begin(), parts.of_both.begin(), parts.of_both.end());
  Rule rule{.direction = relation.direction,
            .reach = relation.reach,
            .negative = relation.negative,
            .activation = events_.certainly(relation.activation),
            .target = b_.all({events_.certainly(relation.target), b_.all(parts.of_target)}),
            .own = events_.instantiate(b_.all(parts.of_activation)),
            .condition = b_.all(parts.of_both),
            .timed_condition = b_.all(timed),
            .window = relation.window};
  const std::vector<Inequality> rest = find_keys(rule, parts.of_both);
  if (rest.size() == 1) rule.inequality.emplace(rest[0].low, rest[0].high);
  for (auto& key : rule.keys) key.first = events_.instantiate(key.first);
  // A log is judged by the rule itself.
  rule.formula = events_.model().for_logs ? b_.store().boolean(true) : formula_of(rule);
  return rule;
}

std::vector<Term> RelationEncoder::window_conjuncts(const Relation& relation) const {
  if (!relation.window) return {};
  const std::size_t time = events_.model().time.value();
  const Term after = b_.make(Kind::Subtract, events_.variable(time), events_.placeholder(time));
  const Term before = b_.make(Kind::Subtract, events_.placeholder(time), events_.variable(time));
  std::vector<Term> conjuncts;
  std::vector<Term> far_enough;
  for (const auto& [distance, opposite] :
       {std::pair(after, Direction::Before), std::pair(before, Direction::After)}) {
    if (relation.direction == opposite) continue;
    const auto number = [&](const Number& value) {
      return b_.store().numeral(value, Sort::real());
    };
    conjuncts.push_back(b_.make(Kind::LessEqual, distance, number(relation.window->high)));
    far_enough.push_back(b_.make(Kind::LessEqual, number(relation.window->low), distance));
  }
  if (!relation.window->low.is_zero()) conjuncts.push_back(b_.any(far_enough));
  return conjuncts;
}

std::vector<RelationEncoder::Inequality> RelationEncoder::find_keys(
    Rule& rule, const std::vector<Term>& conjuncts) const {
  std::vector<Term> others;
  for (const Term part : conjuncts) {
    const bool equation = part.is(Kind::Equal) || part.is(Kind::Iff);
    const std::size_t side = equation && mentions_target(part[0]) ? 1 : 0;
    if (equation && !mentions_target(part[side]) && !mentions_activation(part[1 - side])) {
      rule.keys.emplace_back(part[side], part[1 - side]);
    } else {
      others.push_back(part);
    }
  }
  rule.only_keys = others.empty();
  return others.size() == 1 ? inequalities(others[0]) : std::vector<Inequality>();
}

Term RelationEncoder::formula_of(const Rule& rule) {
  Relation relation{rule.direction,  rule.reach,  rule.negative,
                    rule.activation, rule.target, rule.timed_condition};
  const Term needed =
      rule.negative ? b_.store().boolean(true) : b_.whenever(rule.activation, rule.own);
  if (rule.negative) relation.activation = b_.all({rule.activation, rule.own});

  if (relation.reach == Reach::Chain) return b_.all({needed, adjacent(relation)});
  if (has_at_most_cases(relation.condition, few_cases))
    return b_.all({needed, by_cases(relation, {})});
  const std::vector<Term> conjuncts = operands(relation.condition, Kind::And);
  const Term formula = with_helpers(relation, conjuncts);
  note_correlation(relation, conjuncts, formula);
  return b_.all({needed, formula});
}

Term RelationEncoder::with_helpers(const Relation& relation, const std::vector<Term>& conjuncts) {
  if (relation.reach == Reach::Alternate) return by_register(relation);
  const std::size_t most_cases = relation.negative ? most_negative_cases : most_positive_cases;
  // One inequality needs no cases. Which one is best left to it depends on the others' domains.
  constexpr std::size_t most_tries = 8;
  for (std::size_t i = 0, tries = 0; i < conjuncts.size() && tries < most_tries; ++i) {
    const std::vector<Inequality> alternatives = inequalities(conjuncts[i]);
    if (alternatives.empty()) continue;
    ++tries;
    std::vector<Term> others = conjuncts;
    others[i] = b_.store().boolean(true);
    Relation rest = relation;
    rest.condition = b_.all(others);
    if (has_at_most_cases(rest.condition, most_cases)) return by_cases(rest, alternatives);
  }
  return has_at_most_cases(relation.condition, most_cases) ? by_cases(relation, {})
                                                           : by_positions(relation);
}

void RelationEncoder::note_correlation(const Relation& relation, const std::vector<Term>& conjuncts,
                                       Term formula) {
  if (!formula.has(Trait::Temporal)) return;  // It was folded away.
  Correlation correlation{
      formula,           relation.direction,  relation.reach == Reach::Alternate,
      relation.negative, relation.activation, relation.target,
      relation.condition};
  for (const std::size_t attribute : events_.activation_attributes(relation.condition))
    correlation.placeholders.emplace_back(events_.placeholder(attribute),
                                          events_.variable(attribute));
  Rule keyed;
  for (const Inequality& inequality : find_keys(keyed, conjuncts))
    correlation.ranks.push_back(inequality.high);
  correlation.keys = std::move(keyed.keys);
  correlations_.push_back(std::move(correlation));
}

// No past operator is used, so that a model without data can be given to any LTLf solver.
Term RelationEncoder::plain(const Relation& relation, Term activation, Term target) const {
  const auto never = [&](Term event) { return b_.always(b_.make(Kind::Not, event)); };
  const auto occurs = [&](Term event) { return b_.make(Kind::Eventually, event); };
  if (relation.direction == Direction::Anywhere) {
    return b_.any({never(activation), relation.negative ? never(target) : occurs(target)});
  }
  const bool alternate = relation.reach == Reach::Alternate;
  if (relation.direction == Direction::After) {
    if (!alternate)
      return b_.whenever(activation, relation.negative ? never(target) : occurs(target));
    const Term in_time = b_.make(Kind::Until, b_.make(Kind::Not, relation.activation), target);
    return b_.whenever(activation, b_.make(Kind::Tomorrow, in_time));
  }
  if (relation.negative) return b_.whenever(target, never(activation));
  const Term waits = b_.make(Kind::WeakUntil, b_.make(Kind::Not, activation), target);
  if (!alternate) return waits;
  return b_.all({waits, b_.whenever(relation.activation, b_.make(Kind::WeakTomorrow, waits))});
}

// The condition is folded as if the next state existed, and is used only beside an X that says so.
Term RelationEncoder::adjacent(const Relation& relation) const {
  const Events::Replacement next = [&](std::size_t attribute) {
    return b_.make(Kind::Next, events_.variable(attribute));
  };
  const bool after = relation.direction == Direction::After;
  const Term activation =
      after ? relation.activation : b_.make(Kind::Tomorrow, relation.activation);
  const Term target =
      after ? b_.all({b_.make(Kind::Tomorrow, relation.target),
                      events_.instantiate(relation.condition, nullptr, next)})
            : b_.all({relation.target, events_.instantiate(relation.condition, next, nullptr)});
  if (relation.negative) return b_.whenever(activation, b_.make(Kind::Not, target));
  const Term each = b_.whenever(activation, target);
  return after ? each : b_.all({b_.make(Kind::Not, relation.activation), each});
}

// In an alternation only one activation waits at a time, so variables can hold its values: those of
// the latest activation for a response, and those of the coming one for a precedence.
Term RelationEncoder::by_register(const Relation& relation) {
  std::vector<Term> loaded;
  std::vector<Term> kept;
  const Term condition = events_.instantiate(relation.condition, [&](std::size_t attribute) {
    const Term value = events_.variable(attribute);
    const Term held =
        b_.helper(Role::Variable, "activation's " + value.symbol().name(), value.sort());
    const bool after = relation.direction == Direction::After;
    loaded.push_back(b_.make(Kind::Equal, after ? b_.make(Kind::WeakNext, held) : held, value));
    kept.push_back(b_.unchanged(held));
    return held;
  });
  return b_.all({b_.whenever(relation.activation, b_.all(loaded)),
                 b_.whenever(b_.make(Kind::Not, relation.activation), b_.all(kept)),
                 plain(relation, relation.activation, b_.all({relation.target, condition}))});
}

std::vector<RelationEncoder::Inequality> RelationEncoder::inequalities(Term condition) const {
  const bool negated = condition.is(Kind::Not);
  const Term atom = negated ? condition[0] : condition;
  const bool distinct = negated && atom.is(Kind::Equal) && atom[0].sort().is_numeric();
  if (!distinct && !atom.is(Kind::Less) && !atom.is(Kind::LessEqual)) return {};
  // atom[0] - atom[1] = low - high
  const Linear difference = difference_of(atom);
  Linear low{difference.constant, {}};
  Linear high;
  for (const auto& [unknown, factor] : difference.addends) {
    if (mentions_activation(unknown) && mentions_target(unknown)) return {};
    mentions_activation(unknown) ? low.addends.push_back({unknown, factor})
                                 : high.addends.push_back({unknown, -factor});
  }
  const auto inequality = [&](Kind kind) {
    const auto term = [&](const Linear& form) {
      return events_.instantiate(to_term(b_.store(), form, atom[0].sort()));
    };
    return Inequality{kind, term(low), term(high)};
  };
  std::vector<Inequality> found;
  if (!negated || distinct) found.push_back(inequality(distinct ? Kind::Less : atom.kind()));
  if (!negated) return found;
  low.scale(-1);
  high.scale(-1);
  found.push_back(inequality(atom.is(Kind::Less) ? Kind::LessEqual : Kind::Less));
  return found;
}

// Some target in reach has `low < high` if and only if the one with the greatest `high` has. A
// threshold stands for that maximum. Where a target is needed, one in reach must attain the
// threshold; where it is forbidden, none in reach may exceed it. The true maximum meets either
// obligation.
Term RelationEncoder::by_threshold(const Relation& relation, Term activation, Term target,
                                   const std::vector<Inequality>& alternatives) {
  const bool after = relation.direction == Direction::After;
  const bool anywhere = relation.direction == Direction::Anywhere;
  std::vector<Term> obligations;
  std::vector<Term> ways;
  for (const auto& [kind, low, high] : alternatives) {
    const Term threshold =
        b_.helper(anywhere ? Role::Constant : Role::Variable, "threshold", high.sort());
    const Term enough = b_.make(kind, low, threshold);
    if (relation.negative) {
      obligations.push_back(b_.whenever(activation, b_.make(Kind::Not, enough)));
      obligations.push_back(b_.whenever(target, b_.make(Kind::LessEqual, high, threshold)));
      if (anywhere) continue;
      obligations.push_back(b_.always(b_.make(after ? Kind::LessEqual : Kind::GreaterEqual,
                                              b_.make(Kind::WeakNext, threshold), threshold)));
      continue;
    }
    const Term attained = b_.all({target, b_.make(Kind::Equal, high, threshold)});
    const Term held =
        anywhere ? b_.any({b_.make(Kind::Once, attained), b_.make(Kind::Eventually, attained)})
        : after  ? b_.make(Kind::Until, b_.unchanged(threshold), attained)
                 : b_.make(Kind::Since,
                           b_.make(Kind::Equal, b_.make(Kind::WeakPrev, threshold), threshold),
                           attained);
    ways.push_back(b_.all({enough, held}));
  }
  return relation.negative ? b_.all(obligations) : b_.whenever(activation, b_.any(ways));
}

bool RelationEncoder::has_at_most_cases(Term condition, std::size_t most) const {
  Number cases = 1;
  for (const std::size_t attribute : events_.activation_attributes(condition)) {
    const Domain& domain = events_.domain(attribute);
    if (domain.open && domain.type != Type::Boolean) return false;
    if (domain.listed.empty() && domain.type != Type::Integer) return false;
    cases *= domain.listed.empty() ? domain.high - domain.low + 1 : std::ssize(domain.listed);
    if (cases > static_cast<std::int64_t>(most)) return false;
  }
  return cases == 1 || cases * std::ssize(subterms(condition)) <= std::int64_t{most_copied_terms};
}

// Over finite domains, "for every activation" is a conjunction over its values.
Term RelationEncoder::by_cases(const Relation& relation,
                               const std::vector<Inequality>& alternatives) {
  std::vector<std::map<std::size_t, Term>> cases(1);
  for (const std::size_t attribute : events_.activation_attributes(relation.condition)) {
    const Domain& domain = events_.domain(attribute);
    std::vector<Number> values(domain.listed.begin(), domain.listed.end());
    for (Number value = domain.low; domain.listed.empty() && value <= domain.high; value += 1) {
      values.push_back(value);
    }
    const std::size_t known = cases.size();
    for (std::size_t i = known; i < known * values.size(); ++i) cases.push_back(cases[i - known]);
    for (std::size_t i = 0; i < cases.size(); ++i) {
      cases[i][attribute] =
          value_term(b_.store(), values[i / known], events_.variable(attribute).sort());
    }
  }
  std::vector<Term> formulas;
  for (const auto& values : cases) {
    std::vector<Term> chosen{relation.activation};
    for (const auto& [attribute, value] : values) {
      chosen.push_back(equality(b_.store(), events_.variable(attribute), value));
    }
    const Term condition = events_.instantiate(
        relation.condition, [&](std::size_t attribute) { return values.at(attribute); });
    const Term target = b_.all({relation.target, condition});
    formulas.push_back(alternatives.empty()
                           ? plain(relation, b_.all(chosen), target)
                           : by_threshold(relation, b_.all(chosen), target, alternatives));
  }
  return b_.all(formulas);
}

// A target that meets the whole condition meets each part of it, and `a = b` has the parts `a <= b`
// and `b <= a`. That adds nothing to the constraint, but it is much easier to reason with.
Term RelationEncoder::consequences(const Relation& relation) {
  constexpr std::size_t most_parts = 4;
  std::vector<Term> parts;
  for (const Term part : operands(relation.condition, Kind::And)) {
    const bool equation = part.is(Kind::Equal) && part[0].sort().is_numeric();
    parts.push_back(equation ? b_.make(Kind::LessEqual, part[0], part[1]) : part);
    if (equation) parts.push_back(b_.make(Kind::LessEqual, part[1], part[0]));
  }
  std::vector<Term> formulas{plain(relation, relation.activation, relation.target)};
  for (std::size_t i = 0; i < parts.size() && formulas.size() <= most_parts; ++i) {
    const std::vector<Inequality> alternatives = inequalities(parts[i]);
    if (alternatives.empty()) continue;
    formulas.push_back(by_threshold(relation, relation.activation, relation.target, alternatives));
  }
  return b_.all(formulas);
}

// Rigid functions of the position record the whole trace, so one state can speak of any other.
Term RelationEncoder::by_positions(const Relation& relation) {
  TermStore& store = b_.store();
  std::vector<Term> formulas;
  if (!position_) {
    position_ = b_.helper(Role::Variable, "position", Sort::integer());
    last_position_ = b_.helper(Role::Constant, "last position", Sort::integer());
  }
  const Term step = b_.make(Kind::Add, position_, store.numeral(1, Sort::integer()));
  formulas.push_back(b_.compare(Kind::Equal, position_, 0));
  formulas.push_back(b_.always(b_.make(Kind::Equal, b_.make(Kind::WeakNext, position_), step)));
  formulas.push_back(b_.whenever(b_.last(), b_.make(Kind::Equal, position_, last_position_)));

  const auto at = [&](Symbol history, Term where) {
    return store.apply(history, std::array{where});
  };
  const Symbol is_target =
      b_.declare_helper(Role::Function, "target at", Sort::boolean(), {Sort::integer()});
  formulas.push_back(b_.always(b_.make(Kind::Iff, at(is_target, position_), relation.target)));

  const Term other = relation.negative
                         ? store.fresh(Role::Bound, "j", Sort::integer())
                         : b_.helper(Role::Variable, "target's position", Sort::integer());
  const Term condition =
      events_.instantiate(relation.condition, nullptr, [&](std::size_t attribute) {
        const Term value = events_.variable(attribute);
        Symbol& history = histories_[attribute];
        if (!history) {
          history = b_.declare_helper(Role::Function, value.symbol().name() + " at", value.sort(),
                                      {Sort::integer()});
        }
        formulas.push_back(b_.always(b_.make(Kind::Equal, at(history, position_), value)));
        return at(history, other);
      });
  const Term from =
      relation.direction == Direction::After ? position_ : store.numeral(0, Sort::integer());
  const Term to = relation.direction == Direction::Before ? position_ : last_position_;
  const Term found = b_.all({b_.make(Kind::LessEqual, from, other),
                             b_.make(Kind::LessEqual, other, to), at(is_target, other), condition});
  if (relation.negative) {
    formulas.push_back(
        b_.whenever(relation.activation, b_.make(Kind::Forall, other, b_.make(Kind::Not, found))));
  } else {
    formulas.push_back(b_.whenever(relation.activation, found));
    formulas.push_back(consequences(relation));
  }
  return b_.all(formulas);
}

}  // namespace ltlrace::declare
