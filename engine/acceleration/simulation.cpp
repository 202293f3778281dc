#include "engine/acceleration/simulation.h"

#include <algorithm>

#include "engine/acceleration/loop.h"
#include "engine/acceleration/rows.h"
#include "engine/acceleration/step_case.h"
#include "engine/control/command.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_jumps = 32;
constexpr std::size_t most_steps_between_jumps = 8;
constexpr std::size_t most_simulated_variables = 32;

/// The greatest n from 2 to `most` of which `holds` is true, if it is so up to some n and no
/// further.
Number last_holding(const Number& most, const std::function<bool(const Number&)>& holds) {
  if (holds(most)) return most;
  Number low = 2;
  for (Number high = most; high - low > 1;) {
    const Number middle = Number::div(low + high, 2);
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

class Simulation {
 public:
  Simulation(Task& task, const TransitionSystem& system)
      : store_(task.store()),
        problem_(as_reachability(store_, system)),
        commands_(store_, task.effort, {}) {
    for (Term variable : problem_.state) {
      next_.emplace(store_.make(Kind::Next, {variable}),
                    store_.fresh(Role::Variable, "next", variable.sort()));
    }
  }

  std::optional<Witness> run() {
    const std::optional<TermMap> first = forced_values(problem_.initial);
    if (!first) return std::nullopt;
    for (Term variable : problem_.state) state_[variable] = first->at(variable);
    for (Term local : problem_.initial_locals) state_[local] = first->at(local);
    std::map<Symbol, Value> constants;
    for (const auto& [output, variable] : problem_.outputs) {
      if (output.role() == Role::Constant) constants[output] = numeric_value(first->at(variable));
    }
    for (std::size_t jumps = 0; jumps < most_jumps && steps_.size() < most_steps_between_jumps;
         jumps += jump() ? 1 : 0) {
      const std::optional<TermMap> last = forced_values(problem_.last);
      const std::optional<TermMap> values = last ? last : forced_values(problem_.step);
      if (!values) break;
      std::map<Symbol, ClosedForm> row;
      for (const auto& [output, variable] : problem_.outputs) {
        if (output.role() == Role::Variable) row[output] = numeric_value(values->at(variable));
      }
      witness_.add_state(row);
      if (last) return finished_witness(witness_, std::move(constants));
      steps_.emplace_back(case_taken(store_, problem_, *values), *values);
      for (const auto& [next, local] : next_) state_[next[0]] = values->at(next);
    }
    return std::nullopt;
  }

 private:
  /// Values that satisfy the formula in the current state, if propagation finds some.
  std::optional<TermMap> forced_values(Term formula) {
    Command command{formula, {next_.begin(), next_.end()}};
    for (Term variable : problem_.state) command.updates.emplace(variable, variable);
    for (const auto& [output, variable] : problem_.outputs)
      command.updates.emplace(variable, variable);
    for (Term term : subterms(formula)) {
      if (term.is(Kind::Variable)) command.updates.emplace(term, term);
    }
    TermMap known = state_;
    known.insert(next_.begin(), next_.end());
    command = commands_.simplify(commands_.under(command, known));
    if (!command.guard.is(Kind::True)) return std::nullopt;
    PartialEvaluator any(store_, {}, [&](Term unconstrained) {
      return value_term(store_, 0, unconstrained.sort());
    });
    TermMap values;
    for (const auto& [leaf, value] : command.updates) values.emplace(leaf, any(value));
    return values;
  }

  /// Takes the latest steps again many times, if those before them were the same cases.
  bool jump() {
    for (std::size_t size = 1; 2 * size <= steps_.size(); ++size) {
      const std::span body = std::span(steps_).last(size);
      const auto same = [](const auto& a, const auto& b) { return a.first == b.first; };
      if (!std::ranges::equal(body, std::span(steps_).last(2 * size).first(size), same)) continue;
      std::optional<TakenTransition> whole;
      for (const auto& [literals, values] : body) {
        std::optional<TakenTransition> own = case_transition(store_, problem_, literals, values);
        if (!own) return false;
        if (!whole) whole = TakenTransition{{}, own->point};
        append_transition(store_, *whole, std::move(*own));
      }
      std::optional<TakenTransition> loop =
          accelerate(store_, whole.value(), ParameterChoice::AsTaken, CountProducts::Allowed);
      if (loop && repeat(loop->transition, std::move(loop->point))) return true;
    }
    return false;
  }

  /// As often as the loop allows, or until a comparison of the last state is about to change.
  bool repeat(const ConjunctiveTransition& loop, Point point) {
    for (const auto& [variable, value] : state_) point[variable] = numeric_value(value);
    const Term count = *loop.rows[0].count.unknowns().begin();
    const auto with_count = [&](const Number& n) -> const Point& {
      point[count] = n;
      return point;
    };
    const Number endless = static_cast<std::int64_t>(max_witness_states / loop.rows.size());
    Number most =
        last_holding(endless, [&](const Number& n) { return loop.guard.holds_at(with_count(n)); });
    for (Term atom : subterms(problem_.last)) {
      if (category(atom.kind()) != Category::Comparison) continue;
      const Linear form = difference_of(atom);
      Polynomial after = form.constant;
      for (const auto& [unknown, factor] : form.addends) {
        if (loop.updates.contains(unknown)) after = after + loop.updates.at(unknown) * factor;
      }
      const int sign = after.at(with_count(0)).sign();
      most = last_holding(most,
                          [&](const Number& n) { return after.at(with_count(n)).sign() == sign; });
    }
    if (most == endless || most == 2 || !loop.guard.holds_at(with_count(most))) return false;
    append_rows(
        loop.rows, [&](Term unknown) { return point.contains(unknown) ? point.at(unknown) : 0; },
        witness_);
    for (const auto& [variable, update] : loop.updates)
      state_[variable] = value_term(store_, update.at(point), variable.sort());
    steps_.clear();
    return true;
  }

  TermStore& store_;
  Reachability problem_;
  Commands commands_;  // With no state variables, so that it solves for all.
  TermMap next_;       // A local for the Next of each state variable.
  TermMap state_;
  std::vector<std::pair<StepCase, TermMap>> steps_;  // Since the last jump.
  WitnessBuilder witness_;
};

}  // namespace

std::optional<Witness> fast_forward(Task& task, const TransitionSystem& system) try {
  if (system.variables.size() + system.requests.size() > most_simulated_variables)
    return std::nullopt;
  std::optional<Witness> found = Simulation(task, system).run();
  return found && task.allows(found->length - 1) ? found : std::nullopt;
} catch (const Unsupported&) {
  return std::nullopt;
}

}  // namespace ltlrace
