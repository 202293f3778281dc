#include "engine/planning/compiled_task.h"

#include <algorithm>

#include "engine/logic/traverse.h"

namespace ltlrace::planning {
namespace {

constexpr Word largest_real_one = 1'000'000'000;

std::vector<Term> state_variables(const ActionTask& task) {
  std::vector<Term> variables;
  variables.reserve(task.initial.size());
  for (const Update& start : task.initial) variables.push_back(start.variable);
  return variables;
}

/// A common denominator of as many of the constants that are assigned as it can be.
Word real_one(const ActionTask& task) {
  std::vector<Term> values;
  const auto take = [&](const Update& update) {
    if (update.variable.sort().is_real()) values.push_back(update.value);
  };
  std::ranges::for_each(task.initial, take);
  for (const Action& action : task.actions) std::ranges::for_each(action.updates, take);
  Number unit = 1;
  for (const Term term : subterms(values)) {
    if (!term.is(Kind::Numeral)) continue;
    const Number finer = Number::gcd(unit, term.number());
    if (finer * largest_real_one >= 1) unit = finer;
  }
  return (1 / unit).to_int64().value();
}

Direction reversed(Direction direction) {
  return direction == Up ? Down : direction == Down ? Up : direction;
}

class OperatorCompiler {
 public:
  explicit OperatorCompiler(CompiledTask& task)
      : task_(task), circuit_(task.circuit), yes_(circuit_.constant(1)) {}

  Operator compile(const Action& action, std::uint32_t position) {
    Operator op{position, circuit_.conjuncts(circuit_.compile(action.guard))};
    std::stable_partition(op.guard.begin(), op.guard.end(), [&](GateId gate) {
      return circuit_[gate].kind == GateKind::Variable || circuit_[gate].kind == GateKind::Not;
    });
    std::map<std::pair<GateId, GateId>, std::vector<GateInput>> groups;
    for (const Update& update : action.updates) {
      const bool numeric = !update.variable.sort().is_bool();
      op.assignments.push_back({circuit_.compile(update.variable), circuit_.compile(update.value),
                                numeric ? 0 : circuit_.compile(update.value, false)});
      if (!numeric) continue;
      for (const Shift& part : shifts_of(update))
        groups[{part.condition, part.amount}].push_back(part.factors[0]);
    }
    for (auto& [key, factors] : groups) {
      std::sort(factors.begin(), factors.end());
      if (key == std::pair(yes_, yes_)) op.increments = factors;
      const auto [known, is_new] =
          positions_.try_emplace({key.first, key.second, std::move(factors)},
                                 static_cast<std::uint32_t>(positions_.size()));
      if (is_new) task_.shifts.push_back(known->first);
      op.shifts.push_back(known->second);
    }
    return op;
  }

 private:
  const std::vector<Shift>& shifts_of(const Update& update) {
    const auto [known, is_new] = parts_.try_emplace(update);
    if (!is_new) return known->second;
    Linear change = linearize(update.value);
    change.add(Linear::of(update.variable), -1);
    const auto is_choice = [](const Linear::Addend& addend) {
      return addend.unknown.is(Kind::Ite);
    };
    if (std::ranges::count_if(change.addends, is_choice) != 1) {
      add_case(known->second, update.variable, yes_, change);
      return known->second;
    }
    const Linear::Addend choice = *std::ranges::find_if(change.addends, is_choice);
    change.add(Linear::of(choice.unknown), -choice.factor);
    for (const bool taken : {true, false}) {
      Linear branch = change;
      branch.add(linearize(choice.unknown[taken ? 1 : 2]), choice.factor);
      add_case(known->second, update.variable, circuit_.compile(choice.unknown[0], taken), branch);
    }
    return known->second;
  }

  /// A change that is no constant has a shift for each sign.
  void add_case(std::vector<Shift>& parts, Term variable, GateId condition, Linear change) {
    const auto add = [&](GateId when, GateId amount, const Number& factor) {
      const Word word = circuit_.words.word(factor * circuit_.one(variable.sort()));
      if (word != 0) parts.push_back({when, amount, {{circuit_.compile(variable), word}}});
    };
    if (change.is_constant()) return add(condition, yes_, change.constant);
    for (const Linear::Addend& addend : change.addends) circuit_.compile(addend.unknown);
    for (const int sign : {1, -1}) {
      Number scale;
      const GateId amount = circuit_.normalised(change, scale);
      add(circuit_.both(condition, circuit_.at_least(change, true)), amount, sign / scale);
      change.scale(-1);
    }
  }

  CompiledTask& task_;
  Circuit& circuit_;
  GateId yes_;
  std::map<Update, std::vector<Shift>> parts_;
  std::map<Shift, std::uint32_t> positions_;
};

/// Works back from the goals. Each gate is monotone in each input in the way that it passes on.
class Relevance {
 public:
  explicit Relevance(const CompiledTask& task)
      : wanted(task.circuit.size()),
        relevant(task.operators.size()),
        task_(task),
        writers_(task.variables.size()),
        writes_(task.variables.size()) {
    for (OperatorId id = 0; id < task.operators.size(); ++id) {
      for (const Assignment& assignment : task.operators[id].assignments)
        writers_[assignment.variable].emplace_back(id, movement(task.operators[id], assignment));
    }
    for (const GateId goal : task.goals) want(goal, Up);
    while (!open_.empty()) {
      const GateId gate = open_.back();
      open_.pop_back();
      gate < task.variables.size() ? visit_variable(gate) : visit_gate(gate);
    }
  }

  std::vector<Direction> wanted;
  std::vector<bool> relevant;

 private:
  int sign(Word word) const { return task_.circuit.words.number(word).sign(); }

  Direction movement(const Operator& op, const Assignment& assignment) const {
    const Gate& value = task_.circuit[assignment.value];
    if (task_.is_proposition(assignment.variable) && value.kind == GateKind::Constant)
      return value.constant != 0 ? Up : Down;
    const auto increment = std::ranges::find(op.increments, assignment.variable, &GateInput::gate);
    if (increment == op.increments.end()) return Both;
    return sign(increment->factor) > 0 ? Up : Down;
  }

  void want(GateId gate, Direction direction) {
    const auto more = static_cast<Direction>(wanted[gate] | direction);
    if (std::exchange(wanted[gate], more) != more) open_.push_back(gate);
  }

  void visit_gate(GateId gate) {
    const GateKind kind = task_.circuit[gate].kind;
    const std::span<const GateInput> inputs = task_.circuit.inputs(gate);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const bool erratic = kind == GateKind::Nonlinear || (kind == GateKind::Ite && i == 0);
      const bool falls = kind == GateKind::Not || sign(inputs[i].factor) < 0;
      want(inputs[i].gate, erratic ? Both : falls ? reversed(wanted[gate]) : wanted[gate]);
    }
  }

  void visit_variable(GateId variable) {
    for (const GateId value : writes_[variable]) want(value, wanted[variable]);
    for (const auto& [id, moves] : writers_[variable]) {
      if ((moves & wanted[variable]) == 0 || relevant[id]) continue;
      relevant[id] = true;
      for (const GateId conjunct : task_.operators[id].guard) want(conjunct, Up);
      for (const Assignment& assignment : task_.operators[id].assignments) {
        writes_[assignment.variable].push_back(assignment.value);
        want(assignment.value, wanted[assignment.variable]);
      }
    }
  }

  const CompiledTask& task_;
  std::vector<std::vector<std::pair<OperatorId, Direction>>> writers_;
  std::vector<std::vector<GateId>> writes_;  // The values that relevant operators assign.
  std::vector<GateId> open_;
};

}  // namespace

CompiledTask::CompiledTask(const ActionTask& task)
    : variables(state_variables(task)), circuit(variables, real_one(task)) {
  for (const Update& start : task.initial)
    initial.push_back(circuit[circuit.compile(start.value)].constant);
  for (const Term goal : task.goals) goals.push_back(circuit.compile(goal));
  for (const auto& [goal, slack] : task.deadlines)
    deadlines.emplace_back(circuit.compile(goal), circuit.compile(slack));
  OperatorCompiler compiler(*this);
  for (std::uint32_t i = 0; i < task.actions.size(); ++i) {
    if (!task.actions[i].guard.is(Kind::False))
      operators.push_back(compiler.compile(task.actions[i], i));
  }
  Relevance relevance(*this);
  directions = std::move(relevance.wanted);
  directions.resize(variables.size());
  std::vector<Operator> all = std::exchange(operators, {});
  for (OperatorId id = 0; id < all.size(); ++id) {
    if (!relevance.relevant[id]) continue;
    Operator& op = operators.emplace_back(std::move(all[id]));
    std::erase_if(op.assignments, [&](auto& a) { return directions[a.variable] == Neither; });
    std::erase_if(op.increments, [&](auto& i) { return directions[i.gate] == Neither; });
  }
}

}  // namespace ltlrace::planning
