// Bounded model checking proposes the rows. They count only once the evaluator and the automaton
// have taken them like any others, so a slip in the encoding can cost an answer but not falsify
// one.
#include "library/questions/monitoring/continuation.h"

#include <ctime>

#include "engine/logic/simplify.h"
#include "engine/witness/array_values.h"
#include "engine/witness/structure.h"
#include "library/questions/monitoring/symbolic_rows.h"
#include "library/questions/soundness/data_space.h"

namespace ltlrace::monitoring {
namespace {

constexpr std::size_t most_further_rows = 64;

}  // namespace

ContinuationSearch::ContinuationSearch(conformance::Queries& queries, TheoryAtoms& atoms,
                                       Automaton& automaton, Seconds limit)
    : queries_(queries),
      store_(queries.store()),
      atoms_(atoms),
      automaton_(automaton),
      allowance_(limit) {}

bool ContinuationSearch::finds(const Window& window, const Automaton::State& state) {
  for (std::size_t skipped = 0; skipped < std::min<std::size_t>(latest_.size(), 2); ++skipped) {
    if (!is_accepted(window, state, std::span(latest_).subspan(skipped))) continue;
    latest_.erase(latest_.begin(), latest_.begin() + static_cast<std::ptrdiff_t>(skipped));
    return true;
  }
  const std::clock_t start = std::clock();
  const auto spent = [&] {
    return Seconds(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  };
  bool found = false;
  for (std::size_t count = 1; !found && count <= most_further_rows; ++count) {
    std::vector<Row> rows = propose(window, state, count);
    found = !rows.empty() && is_accepted(window, state, rows);
    if (found) latest_ = std::move(rows);
    if (spent() > allowance_.time()) break;
  }
  allowance_.note(found);
  return found;
}

bool ContinuationSearch::is_accepted(Window window, Automaton::State state,
                                     std::span<const Row> rows) try {
  const std::vector<Symbol>& columns = atoms_.columns();
  for (Row row : rows) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].role() == Role::Constant) row[i] = window.back()[i];
    }
    automaton_.advance(state, atoms_.advance(window, std::move(row)));
  }
  return automaton_.accepts(state);
} catch (const Unsupported&) {
  return false;
}

Term ContinuationSearch::copy_of(Term variable, std::size_t step) {
  Term& copy = copies_[{variable, step}];
  if (!copy)
    copy = store_.fresh(Role::Variable, "ahead", witness::wholly_numbered(store_, variable.sort()));
  return copy;
}

Term ContinuationSearch::at_step(Term formula, std::size_t step) {
  const StepSystem& system = automaton_.system();
  TermMap renaming;
  for (std::size_t i = 0; i < system.state.size(); ++i)
    renaming.emplace(system.next[i], copy_of(system.state[i], step + 1));
  for (const Term variable : soundness::variables_in(formula)) {
    if (!renaming.contains(variable)) renaming.emplace(variable, copy_of(variable, step));
  }
  return substitute(store_, formula, renaming);
}

std::vector<Row> ContinuationSearch::propose(const Window& window, const Automaton::State& state,
                                             std::size_t count) try {
  const std::vector<Symbol>& columns = atoms_.columns();
  std::vector<std::vector<Term>> rows(window.size() + count);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const bool known = at < window.size() || columns[i].role() == Role::Constant;
      rows[at].push_back(
          known ? witness::literal(store_, window[std::min(at, window.size() - 1)][i],
                                   columns[i].sort())
                : copy_of(store_.leaf(columns[i]), most_further_rows + 1 + at - window.size()));
    }
  }
  SymbolicRows word(store_, columns, rows);

  const StepSystem& system = automaton_.system();
  std::vector<Term> parts = {at_step(state.hidden, 0), at_step(system.last, count), word.ranges()};
  const auto fix = [&](std::size_t variable, std::size_t step, Term value) {
    parts.push_back(equality(store_, copy_of(system.state[variable], step), value));
  };
  for (std::size_t i = 0; i < state.known.size(); ++i)
    fix(i, 0, value_term(store_, state.known[i], system.state[i].sort()));
  for (std::size_t step = 1; step <= count; ++step) {
    parts.push_back(at_step(system.guard, step - 1));
    const std::size_t at = window.size() - 1 + step;
    std::size_t variable = 0;
    for (const std::size_t column : atoms_.plain_columns()) fix(variable++, step, rows[at][column]);
    for (const TheoryAtoms::Letter& letter : atoms_.letters()) {
      fix(variable++, step,
          letter.delay > at ? store_.boolean(false) : word.holds(letter.atom, at - letter.delay));
    }
  }

  std::vector<Row> found;
  queries_.with(conjunction(store_, parts), [&](Solver& solver) {
    if (!conformance::is_satisfiable(solver)) return;
    for (const std::vector<Term>& terms : std::span(rows).last(count)) {
      Row& row = found.emplace_back(columns.size());
      for (std::size_t i = 0; i < columns.size(); ++i) {
        if (columns[i].role() == Role::Variable)
          row[i] = witness::within_sort(solver.value(terms[i]), columns[i].sort(), {});
      }
    }
  });
  return found;
} catch (const Unsupported&) {
  return {};
}

}  // namespace ltlrace::monitoring
