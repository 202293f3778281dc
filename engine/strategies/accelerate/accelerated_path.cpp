#include "engine/strategies/accelerate/accelerated_path.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// A witness of up to this many states is written out, and so meets the plain evaluator.
constexpr std::size_t most_plain_states = 2'000;

[[noreturn]] void refuse_length() {
  throw Unsupported(
      "the model that was found has more than " + std::to_string(max_witness_states) + " states",
      UnknownCause::Incomplete);
}

}  // namespace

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
  return solver_->value(unroller_.at(leaf, move));
}

std::optional<std::size_t> AcceleratedPath::loop_taken(std::size_t move) {
  for (std::size_t i = loops_.size(); i-- > 0;) {
    if (!value(loops_[i].formula, move).is_zero()) return i;
  }
  return std::nullopt;
}

Witness AcceleratedPath::witness() {
  Witness witness;
  for (std::size_t move = 0; move <= moves_; ++move) {
    if (move < moves_ && value(problem_.step, move).is_zero()) {
      append_loop(loops_[loop_taken(move).value()].transition, move, witness.segments);
      continue;
    }
    Segment& state = witness.segments.emplace_back();
    for (const auto& [output, variable] : problem_.outputs) {
      if (output.role() == Role::Variable) state.values[output] = value(variable, move);
    }
  }
  for (const auto& [output, variable] : problem_.outputs) {
    if (output.role() == Role::Constant) witness.constants[output] = value(variable, 0);
  }
  const std::optional<std::size_t> length = count_states(witness.segments);
  if (!length) refuse_length();
  witness.length = *length;
  return witness.length <= most_plain_states ? expanded(witness) : witness;
}

void AcceleratedPath::append_loop(const ConjunctiveTransition& loop, std::size_t move,
                                  std::vector<Segment>& segments) {
  std::vector<std::pair<Term, std::size_t>> open;  // Each loop's counter, and its last segment.
  const auto closed_form = [&](const Polynomial& polynomial) {
    ClosedForm sum;
    for (const auto& [monomial, factor] : polynomial.terms()) {
      ClosedForm product = factor;
      for (Term unknown : monomial) {
        const auto found = std::ranges::find(open, unknown, &std::pair<Term, std::size_t>::first);
        product =
            product * (found == open.end()
                           ? value(unknown, move)
                           : ClosedForm::counter(static_cast<std::size_t>(found - open.begin())));
      }
      sum = sum + product;
    }
    return sum;
  };
  for (const TransitionRow& row : loop.rows) {
    while (!open.empty() && open.back().second < segments.size()) open.pop_back();
    Segment segment{.body = row.body};
    if (row.counter) {
      const std::optional<std::int64_t> count = closed_form(row.count).at_origin().to_int64();
      if (!count) refuse_length();
      segment.count = static_cast<std::uint64_t>(*count);
      open.emplace_back(row.counter, segments.size() + row.body);
    }
    for (const auto& [output, form] : row.values) {
      if (output.role() == Role::Variable) segment.values[output] = closed_form(form);
    }
    segments.push_back(std::move(segment));
  }
}

}  // namespace ltlrace
