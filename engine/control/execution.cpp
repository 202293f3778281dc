#include "engine/control/execution.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

class Execution {
 public:
  Execution(Task& task, Commands& commands, const Reachability& problem, const ControlGraph& graph)
      : store_(task.store()),
        commands_(commands),
        problem_(problem),
        graph_(graph),
        solver_(task.solvers.make(
            {features_of(std::array{problem.initial, problem.step, problem.last})})) {
    solver_->push();
  }

  Witness run(const std::vector<Traversal>& path) {
    std::vector<Leg> stack;
    stack.reserve(path.size());
    for (const Traversal& traversal : path)
      stack.push_back({traversal, &graph_.locations[traversal.edge->to]});
    std::reverse(stack.begin(), stack.end());
    while (!stack.empty()) {
      const Leg top = std::move(stack.back());
      stack.pop_back();
      if (!top.edge->block) {
        take_step(top);
        continue;
      }
      const Block& block = graph_.blocks[*top.edge->block];
      if (!block.between) {
        const bool first = solve(condition(block.first.command, top));
        stack.push_back({{first ? &block.first : &block.second, top.values}, top.target});
        continue;
      }
      require(condition(commands_.sequence(block.first.command, block.second.command), top));
      Assignment between;
      PartialEvaluator now(store_, state_);
      for (const auto& [variable, update] : block.first.command.updates) {
        between.emplace(variable, value(now(update)));
      }
      stack.push_back({{&block.second, top.values}, top.target});
      stack.push_back({{&block.first, std::move(between)}, &*block.between});
    }
    return std::move(witness_);
  }

 private:
  /// A traversal of an edge, or of a part of one, that ends in this location.
  struct Leg : Traversal {
    const ControlLocation* target;
  };

  /// When the command gives the values that the leg asks for.
  Term condition(const Command& command, const Leg& leg) {
    std::vector<Term> parts{command.guard};
    for (const Assignment* values : {&leg.values, &leg.target->fixed}) {
      for (const auto& [variable, wanted] : *values) {
        const auto found = command.updates.find(variable);
        if (found != command.updates.end())
          parts.push_back(equality(store_, found->second, wanted));
      }
    }
    return conjunction(store_, parts);
  }

  /// Whether the formula can hold in the current state.
  bool solve(Term formula) {
    solver_->pop();
    solver_->push();
    solver_->add(PartialEvaluator(store_, state_)(formula));
    const Verdict verdict = solver_->check();
    if (verdict == Verdict::Unknown)
      throw Unsupported(solver_->reason_unknown(), UnknownCause::Solver);
    return verdict == Verdict::Sat;
  }

  void require(Term formula) {
    if (!solve(formula)) throw std::logic_error("a path of the control-flow graph is no run");
  }

  Term value(Term term) {
    return is_value(term) ? term : value_term(store_, solver_->value(term), term.sort());
  }

  void take_step(const Leg& leg) {
    const bool first = leg.edge->from == ControlGraph::entry;
    const bool last = leg.edge->to == ControlGraph::exit;
    const auto after = [&](Term v) { return first ? v : store_.make(Kind::Next, {v}); };
    TermMap given;
    for (const Assignment* values : {&leg.values, &leg.target->fixed}) {
      for (const auto& [variable, wanted] : *values) given.emplace(after(variable), wanted);
    }
    const std::vector<Term> parts{
        first  ? problem_.initial
        : last ? problem_.last
               : problem_.step,
        PartialEvaluator(store_, {}, after)(conjunction(store_, leg.target->facts))};
    TermMap known = state_;
    known.insert(given.begin(), given.end());
    require(PartialEvaluator(store_, known)(conjunction(store_, parts)));
    if (first) {
      for (Term local : problem_.initial_locals) initial_.emplace(local, value(local));
    } else {
      record();
    }
    for (Term variable : problem_.state) {
      const auto found = given.find(after(variable));
      state_[variable] = found != given.end() ? found->second : value(after(variable));
    }
  }

  /// Adds the current state to the witness.
  void record() {
    for (const auto& [output, variable] : problem_.outputs) {
      const TermMap& known = initial_.contains(variable) ? initial_ : state_;
      const Term found = known.contains(variable) ? known.at(variable) : variable;
      const Value held = is_value(found) ? numeric_value(found) : solver_->value(found);
      if (output.role() == Role::Constant) {
        witness_.constants[output] = held;
      } else {
        witness_.variables[output].push_back(held);
      }
    }
    ++witness_.length;
  }

  TermStore& store_;
  Commands& commands_;
  const Reachability& problem_;
  const ControlGraph& graph_;
  std::unique_ptr<Solver> solver_;
  TermMap state_;    // Of every state variable; empty before the first state.
  TermMap initial_;  // Of the initial locals.
  Witness witness_;
};

}  // namespace

Witness execute(Task& task, Commands& commands, const Reachability& problem,
                const ControlGraph& graph, const std::vector<Traversal>& path) {
  return Execution(task, commands, problem, graph).run(path);
}

}  // namespace ltlrace
