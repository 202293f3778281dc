#include "engine/strategies/propagate/run.h"

#include <algorithm>
#include <set>

#include "engine/logic/simplify.h"
#include "engine/propagation/greedy_model.h"
#include "engine/strategies/propagate/probing.h"

namespace ltlrace::propagation {
namespace {

/// Failed greedy searches may take this much effort, plus half of all so far.
constexpr std::uint64_t free_greedy_effort = 100'000;
/// A term with its share of the tables that are indexed by terms.
constexpr std::size_t bytes_per_term = 200;

}  // namespace

Run::Run(Task& task, const TransitionSystem& system, const Options& options)
    : task_(task),
      store_(task.store()),
      system_(system),
      probing_(options.on("probing")),
      greedy_(options.on("greedy") && admits_greedy_search(system.features)),
      propagator_(store_, system_, task.effort),
      values_(store_, system_) {}

std::optional<Witness> Run::try_to_end(bool greedily) {
  const Propagator::Mark mark = propagator_.mark();
  propagator_.window().suppose_last(true);
  Obligations obligations = propagator_.obligations();
  if (propagate(obligations)) {
    checkpoint_.reset();
    Obligations condition = propagator_.residual(obligations);
    endings_.push_back({state(), residual_.size(), condition, propagator_.window().values()});
    residual_.push_back(std::move(condition));
    const bool found = greedily && try_greedily();
    residual_.pop_back();
    if (found) return values_.finish(state(), endings_.back().values, propagator_.facts());
  }
  propagator_.undo(mark);
  propagator_.window().suppose_last(false);
  return std::nullopt;
}

bool Run::propagate(Obligations& obligations) {
  return probing_ ? propagate_with_probing(propagator_, obligations)
                  : propagator_.propagate(obligations);
}

bool Run::try_greedily() {
  if (!greedy_) return false;
  const std::uint64_t before = task_.effort.units;
  if (greedy_effort_ > free_greedy_effort + before / 2) return false;
  const bool found = find_greedy_model(propagator_, residual_);
  greedy_effort_ += task_.effort.units - before;
  return found;
}

bool Run::advance() {
  task_.effort.throw_if_cancelled();
  Obligations obligations = propagator_.obligations();
  if (!propagate(obligations)) return false;
  Obligations open = propagator_.residual(obligations);
  if (!open.empty()) residual_.push_back(std::move(open));
  values_.append(propagator_.window().values());
  propagator_.advance();
  return true;
}

/// Brent's cycle detection. All that was concluded from the checkpoint on followed from its values
/// and from facts about rigid symbols, which still hold. So it follows again from here, and again,
/// and no state is an ending.
bool Run::repeats() {
  const Window& window = propagator_.window();
  const auto same = [&](const auto& entry) {
    const Linear* value = window.value(entry.first);
    return value && *value == entry.second;
  };
  if (checkpoint_ && checkpoint_->size() == window.inherited().size() &&
      std::ranges::all_of(*checkpoint_, same)) {
    return true;
  }
  if (state() < next_checkpoint_) return false;
  next_checkpoint_ *= 2;
  checkpoint_ = window.values();
  return false;
}

bool Run::is_unreachable() {
  const Propagator::Mark mark = propagator_.mark();
  const bool reachable = residual_.empty() || try_greedily();
  propagator_.undo(mark);
  if (reachable) return false;
  const auto solver = task_.solvers.make({system_.features});
  for (const Obligations& formulas : residual_) {
    for (Term formula : formulas) solver->add(formula);
  }
  return solver->check_briefly() == Verdict::Unsat;
}

std::optional<std::size_t> Run::first_ending() const {
  return endings_.empty() ? std::nullopt : std::optional(endings_[0].state);
}

Term Run::goes_on(const Ending& ending, std::span<const Ending> among) {
  if (&ending == &among.back()) return store_.boolean(false);
  return store_.stepped(system_.more.symbol(), ending.state);
}

/// Whatever comes after an ending binds only the traces that go on past it.
std::vector<Term> Run::query_for(std::span<const Ending> endings) {
  if (endings.empty()) return {store_.boolean(false)};
  std::vector<Term> query;
  Term reached = store_.boolean(true);
  std::size_t entry = 0;
  const auto require = [&](Term guard, const Obligations& formulas) {
    for (Term formula : formulas) query.push_back(implication(store_, guard, formula));
  };
  for (const Ending& ending : endings) {
    while (entry < ending.reached_by) require(reached, residual_[entry++]);
    require(conjunction(store_, {reached, negation(store_, goes_on(ending, endings))}),
            ending.condition);
    require(goes_on(ending, endings), {reached});
    reached = goes_on(ending, endings);
  }
  return query;
}

/// Most traces can idle, so the last ending is the likeliest to be met. With each eventuality put
/// off until then, the query has no case for each length.
std::optional<Witness> Run::try_last_ending() {
  const auto last = std::span(endings_).last(1);
  std::vector<Term> query = query_for(last);
  std::set<Symbol> strong;
  for (const Request& request : system_.requests) {
    if (request.strong) strong.insert(request.variable.symbol());
  }
  for (Term term : subterms(conjunction(store_, query))) {
    if (term.is(Kind::Stepped) && strong.contains(term.symbol())) query.push_back(term);
  }
  return decide(query, last).witness;
}

Outcome Run::decide_endings(std::size_t count) {
  if (count == 0) return Outcome::unsat({});
  const auto first = std::span(endings_).first(count);
  Outcome outcome = decide(query_for(first), first);
  endings_.erase(endings_.begin(), endings_.begin() + std::ssize(first));
  return outcome;
}

Outcome Run::decide(const std::vector<Term>& query, std::span<const Ending> endings) {
  const auto solver = task_.solvers.make({system_.features});
  for (Term formula : query) solver->add(formula);
  const Verdict verdict = solver->check();
  if (verdict == Verdict::Sat) {
    const Ending& met = *std::ranges::find_if(
        endings, [&](const Ending& ending) { return !solver->holds(goes_on(ending, endings)); });
    return Outcome::sat(values_.finish(met.state, met.values, *solver));
  }
  return verdict == Verdict::Unknown ? Outcome::undecided(*solver) : Outcome::unsat({});
}

std::size_t Run::bytes() const { return values_.bytes() + store_.size() * bytes_per_term; }

}  // namespace ltlrace::propagation
