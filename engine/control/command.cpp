#include "engine/control/command.h"

#include <algorithm>
#include <array>

#include "engine/control/definitions.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// The variable that a literal fixes, and its value.
std::pair<Term, Term> fixed_by(TermStore& store, Term literal) {
  const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
  if (atom.is(Kind::Variable)) return {atom, store.boolean(atom == literal)};
  if (!literal.is(Kind::Equal)) return {};
  if (!literal[0].sort().is_numeric()) {
    const std::size_t side = is_value(literal[0]) ? 1 : 0;
    if (!literal[side].is(Kind::Variable) || !is_value(literal[1 - side])) return {};
    return {literal[side], literal[1 - side]};
  }
  const Linear form = difference_of(literal);
  if (form.addends.size() != 1 || !form.addends[0].unknown.is(Kind::Variable)) return {};
  const auto& [variable, factor] = form.addends[0];
  const Number value = -form.constant / factor;
  if (variable.sort().is_int() && !value.is_integer()) return {};
  return {variable, store.numeral(value, variable.sort())};
}

}  // namespace

std::vector<Term> Command::terms() const {
  std::vector<Term> all{guard};
  for (const auto& [variable, update] : updates) all.push_back(update);
  return all;
}

Command Commands::under(const Command& command, const TermMap& values) {
  effort_.throw_if_cancelled();
  PartialEvaluator evaluate(store_, values);
  Command result{evaluate(command.guard), {}};
  if (!result.guard.is(Kind::False)) {
    result.updates = command.updates;
    for (auto& [variable, update] : result.updates) update = evaluate(update);
  }
  effort_.units += evaluate.work();
  return result;
}

std::vector<Term> Commands::conjuncts(Term guard) {
  std::vector<Term> parts = operands(guard, Kind::And);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].is(Kind::Not) || !is_junction(parts[i][0])) continue;
    const Term pushed = negated(parts[i][0]);
    parts[i] = store_.boolean(true);
    for (Term part : operands(pushed, Kind::And)) parts.push_back(part);
  }
  std::erase(parts, store_.boolean(true));
  effort_.units += parts.size();
  return parts;
}

/// Turns `(a & b) | (a & c)` into `a` and `b | c`. Returns whether it found any such `a`.
bool Commands::factor(std::vector<Term>& parts) {
  const std::size_t count = parts.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (!parts[i].is(Kind::Or)) continue;
    std::vector<std::vector<Term>> cases;
    std::vector<Term> common;
    for (Term option : operands(parts[i], Kind::Or)) {
      std::vector<Term>& own = cases.emplace_back(operands(option, Kind::And));
      std::sort(own.begin(), own.end());
      if (cases.size() == 1) common = own;
      std::erase_if(common, [&](Term term) { return !std::ranges::binary_search(own, term); });
      if (common.empty()) break;
    }
    if (common.empty()) continue;
    std::vector<Term> rests;
    for (std::vector<Term>& own : cases) {
      std::erase_if(own, [&](Term term) { return std::ranges::binary_search(common, term); });
      rests.push_back(conjunction(store_, own));
    }
    parts[i] = disjunction(store_, rests);
    parts.insert(parts.end(), common.begin(), common.end());
  }
  return parts.size() > count;
}

Command Commands::propagate(Command command) {
  std::vector<Term> kept;  // Literals that have been propagated.
  while (!command.guard.is(Kind::False)) {
    std::vector<Term> parts = conjuncts(command.guard);
    TermMap values;
    for (Term part : parts) {
      const auto [variable, value] = fixed_by(store_, part);
      if (!variable || !values.emplace(variable, value).second || is_local(variable)) continue;
      kept.push_back(equality(store_, variable, value));
    }
    if (!values.empty()) {
      // What was kept may speak of these locals, and so is looked at again.
      const auto speaks = [&](Term literal) { return !fixed_by(store_, literal).first; };
      std::ranges::copy_if(kept, std::back_inserter(parts), speaks);
      std::erase_if(kept, speaks);
    } else {
      for (Term part : parts) {
        if (part.is(Kind::Or)) continue;
        const bool positive = !part.is(Kind::Not);
        if (values.emplace(positive ? part : part[0], store_.boolean(positive)).second) {
          kept.push_back(part);
        }
      }
    }
    if (values.empty() && !factor(parts)) break;
    command.guard = conjunction(store_, parts);
    if (!values.empty()) command = under(command, values);
  }
  kept.push_back(command.guard);
  command.guard = conjunction(store_, kept);
  return command;
}

Command Commands::simplify(Command command) {
  for (;;) {
    command = propagate(std::move(command));
    std::vector<Term> parts = conjuncts(command.guard);
    TermMap values = take_definitions(*this, parts);
    if (values.empty()) return command;
    command.guard = conjunction(store_, parts);
    command = under(command, values);
  }
}

Command Commands::sequence(const Command& first, const Command& second) {
  // The two may share locals, so those of the second are renamed.
  PartialEvaluator evaluate(store_, {first.updates.begin(), first.updates.end()}, [&](Term local) {
    return store_.fresh(Role::Variable, local.symbol().name(), local.sort());
  });
  Command result{conjunction(store_, {first.guard, evaluate(second.guard)}), second.updates};
  for (auto& [variable, update] : result.updates) update = evaluate(update);
  effort_.units += evaluate.work();
  return result;
}

Command Commands::choice(const Command& first, const Command& second) {
  std::array<std::vector<Term>, 2> cases{{{first.guard}, {second.guard}}};
  Assignment updates = first.updates;
  for (auto& [variable, update] : updates) {
    const Term other = second.updates.at(variable);
    if (update == other) continue;
    const Term chosen = store_.fresh(Role::Variable, variable.symbol().name(), variable.sort());
    cases[0].push_back(equality(store_, chosen, std::exchange(update, chosen)));
    cases[1].push_back(equality(store_, chosen, other));
  }
  return {disjunction(store_, {conjunction(store_, cases[0]), conjunction(store_, cases[1])}),
          std::move(updates)};
}

}  // namespace ltlrace
