#include "engine/strategies/accelerate/accelerated_path.h"

#include "engine/acceleration/rows.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
AcceleratedPath::AcceleratedPath(Task& task, const Reachability& problem,
                                 const std::vector<LearnedLoop>& loops,
                                 std::vector<Shortcut> excluded, std::unique_ptr<Solver> solver)
    : store_(task.store()),
      problem_(problem),
      loops_(loops),
      excluded_(std::move(excluded)),
      solver_(std::move(solver)),
      unroller_(store_, task.effort) {
  solver_->add(unroller_.at(problem.initial, 0));
}

Verdict AcceleratedPath::can_end() { return solver_->check({unroller_.at(problem_.last, moves_)}); }

void AcceleratedPath::extend() {
  std::vector<Term> ways{unroller_.at(problem_.step, moves_)};
  for (const LearnedLoop& loop : loops_) ways.push_back(unroller_.at(loop.formula, moves_));
  solver_->add(disjunction(store_, ways));
  ++moves_;
  for (const Shortcut& shortcut : excluded_) {
    if (shortcut.moves <= moves_) exclude_from(shortcut, moves_ - shortcut.moves);
  }
}

void AcceleratedPath::exclude(const Shortcut& shortcut) {
  excluded_.push_back(shortcut);
  for (std::size_t first = 0; first + shortcut.moves <= moves_; ++first)
    exclude_from(shortcut, first);
}

void AcceleratedPath::exclude_from(const Shortcut& shortcut, std::size_t first) {
  TermMap states;
  for (Term variable : problem_.state) {
    states.emplace(variable, store_.stepped(variable.symbol(), first));
    states.emplace(store_.make(Kind::Next, {variable}),
                   store_.stepped(variable.symbol(), first + shortcut.moves));
  }
  solver_->add(negation(store_, substitute(store_, shortcut.pairs, states)));
}

Number AcceleratedPath::value(Term leaf, std::size_t move) {
  return solver_->number(unroller_.at(leaf, move));
}

std::optional<std::size_t> AcceleratedPath::loop_taken(std::size_t move) {
  for (std::size_t i = loops_.size(); i-- > 0;) {
    if (!value(loops_[i].formula, move).is_zero()) return i;
  }
  return std::nullopt;
}

Witness AcceleratedPath::witness() {
  WitnessBuilder witness;
  for (std::size_t move = 0; move <= moves_; ++move) {
    if (move < moves_ && value(problem_.step, move).is_zero()) {
      append_rows(
          loops_[loop_taken(move).value()].transition.rows,
          [&](Term leaf) { return value(leaf, move); }, witness);
      continue;
    }
    std::map<Symbol, ClosedForm> state;
    for (const auto& [output, variable] : problem_.outputs) {
      if (output.role() == Role::Variable) state[output] = value(variable, move);
    }
    witness.add_state(state);
  }
  std::map<Symbol, Value> constants;
  for (const auto& [output, variable] : problem_.outputs) {
    if (output.role() == Role::Constant) constants[output] = value(variable, 0);
  }
  return finished_witness(witness, std::move(constants));
}

}  // namespace ltlrace
