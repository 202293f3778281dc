// A failure needs a run, and so rests on the exact state space, even a part of it. A proof needs a
// space that is closed, and may take a widened one, since that holds every reachable state too.
//
// Both spaces fire only a stubborn set that aims at the final markings, and that is enough for
// `can_complete`. Let a run lead to a state that cannot finish. If the run has a transition of the
// set, that can fire first. Otherwise the current state cannot finish either, or the set has the
// first step of a shortest way to finish. That step commutes with the run, and what follows a state
// that cannot finish cannot finish. So either the run or the way gets shorter.
#include "library/questions/soundness/decision.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "library/questions/soundness/explanation.h"
#include "library/questions/soundness/finishing.h"

namespace ltlrace::soundness {
namespace {

/// The space of an unbounded net never closes, and the verdict is known.
constexpr std::size_t most_unbounded_rounds = 4;
constexpr std::size_t most_sampled_states = 8;

class Decision {
 public:
  Decision(pnml::NetModel& model, const std::function<void(const Finding&)>& report,
           const Rounds& rounds)
      : report_(report),
        rounds_(rounds),
        budget_(rounds.budget),
        widen_after_(rounds.widen_after),
        known_(open_questions(model)),
        game_(model),
        data_(model),
        runner_(model, game_, data_),
        explainer_(model, game_, runner_) {}

  void run() {
    for (; round_ < rounds_.most; ++round_, budget_ *= 3, widen_after_ *= rounds_.widening_delay) {
      run_round();
      if (known_.is_decided()) return;
      if (known_.unbounded && round_ + 1 >= most_unbounded_rounds)
        throw Unsupported("the net has infinitely many markings");
      if (!too_long_.empty() && round_ + 1 >= most_unbounded_rounds) throw Unsupported(too_long_);
    }
    throw Unsupported("the net has too many states");
  }

 private:
  void tell(const Finding& finding) {
    record(known_, finding);
    report_(finding);
  }
  void fail(Counterexample example) { tell({Finding::Kind::Failure, {}, std::move(example)}); }

  StateSpace explore(Exploration how) {
    return {game_, data_, game_.initial(), data_.start(game_.live(game_.initial())),
            std::move(how)};
  }

  void run_round() {
    const StateSpace exact = explore({.budget = budget_});
    find_runs(exact);
    if (known_.is_decided()) return;
    if (exact.is_closed()) return conclude(exact, exact);
    conclude(exact, explore({.budget = budget_, .widen_after = widen_after_}));
  }

  void conclude(const StateSpace& exact, const StateSpace& outer) {
    const auto covers = [&](const StateSpace::Location& location) {
      return game_.covered_final(*location.marking).has_value();
    };
    if (!known_.completes_properly && outer.is_closed() &&
        std::ranges::none_of(outer.locations(), covers))
      tell({Finding::Kind::CompletesProperly});
    if (!known_.can_complete) decide_completion(exact, outer);
    // If every state can finish, each firing lies on a way to a final marking.
    if (outer.is_closed() && (!outer.is_reduced() || known_.can_complete.value_or(false)))
      find_dead(outer, open_transitions());
    if (known_.can_complete || round_ >= 2) decide_transitions();
  }

  /// Nothing if the run is too long. That must not keep the other questions from being answered.
  std::optional<NetRun> run_to(const StateSpace& space, std::size_t node, Term condition) try {
    return runner_.run_to(space, node, condition);
  } catch (const RunTooLong& reason) {
    too_long_ = reason.what();
    return std::nullopt;
  }

  void find_runs(const StateSpace& exact) {
    for (const StateSpace::Location& location : exact.locations()) {
      if (known_.completes_properly) break;
      if (!game_.covered_final(*location.marking)) continue;
      if (const auto run = run_to(exact, location.nodes[0], data_.store().boolean(true)))
        fail(explainer_.leftover(*run));
    }
    for (const StateSpace::Growth& growth : exact.growths()) {
      if (!known_.unbounded) try_growth(exact, growth);
    }
    // The last to be found have the longest runs, which show many others too.
    std::vector<std::pair<std::size_t, std::size_t>> firings;
    for (const auto& [transition, node] : exact.firings()) firings.emplace_back(node, transition);
    std::ranges::sort(firings, std::greater<>());
    for (const auto& [node, transition] : firings) {
      if (known_.transitions[transition].fires) continue;
      std::optional<NetRun> run = run_to(exact, node, data_.move(transition).relation);
      if (!run || !runner_.extend(*run, transition)) continue;
      runner_.checked(*run);
      const std::set<std::size_t> fired(run->path.begin(), run->path.end());
      tell({Finding::Kind::Fire, {fired.begin(), fired.end()}});
    }
  }

  void try_growth(const StateSpace& exact, const StateSpace::Growth& growth) {
    const StateSpace::Node& node = exact.nodes()[growth.node];
    const StateSpace::Location& start = exact.locations()[node.location];
    const Values unchanged(start.live.size());
    const Term returns = data_.shifts_by(growth.path, unchanged, start.live);
    if (!data_.satisfiable(conjunction(data_.store(), {node.merged, returns}))) return;
    std::optional<NetRun> run = run_to(exact, growth.node, returns);
    if (!run) return;
    const std::size_t steps = run->path.size();
    runner_.repeat(*run, growth.path, unchanged, 1);
    fail(explainer_.unbounded(*run, steps, *start.marking));
  }

  void decide_completion(const StateSpace& exact, const StateSpace& outer) {
    TermStore& store = data_.store();
    const bool can_prove = outer.is_closed() && !outer.has_omega();
    if (can_prove) {
      const Finishing finishing = finishing_states(game_, data_, outer, budget_);
      const auto finishes = [](Term values) { return values.is(Kind::True); };
      if (std::ranges::all_of(finishing.values, finishes))
        return tell({Finding::Kind::CanComplete});
      if (find_stuck(exact, outer, finishing) || &exact == &outer) return;
    }
    if (find_stuck(exact, exact, finishing_states(game_, data_, exact, budget_)) || can_prove)
      return;
    const std::uint64_t limit = data_.work() + budget_ / 4;
    for (const StateSpace::Location& location : exact.locations()) {
      if (data_.work() > limit) return;
      if (data_.satisfiable(game_.state_equation(store, *location.marking))) continue;
      if (show_stuck(exact, location.nodes[0], store.boolean(true))) return;
    }
  }

  /// Looks in `exact` for a state outside those that can finish in `space`. Where these are not
  /// all known, it tries some states outside them, each by a search of its own.
  bool find_stuck(const StateSpace& exact, const StateSpace& space, const Finishing& finishing) {
    TermStore& store = data_.store();
    std::size_t sampled = 0;
    for (std::size_t i = 0; i < exact.nodes().size() && sampled < most_sampled_states; ++i) {
      const StateSpace::Location& location = exact.locations()[exact.nodes()[i].location];
      const std::optional<std::size_t> there = space.find(*location.marking);
      if (!there) continue;
      Term suspects =
          conjunction(store, {exact.nodes()[i].merged, negation(store, finishing.values[*there])});
      if (!data_.satisfiable(suspects)) continue;
      if (!finishing.complete) {
        ++sampled;
        suspects = data_.exactly(data_.sample(suspects).value().before, location.live);
        if (may_finish(*location.marking, suspects)) continue;
      }
      if (show_stuck(exact, i, suspects)) return true;
    }
    return false;
  }

  bool may_finish(const Marking& marking, Term values) {
    const StateSpace future(game_, data_, marking, values,
                            {.budget = budget_ / most_sampled_states, .widen_after = widen_after_});
    return !future.is_closed() ||
           std::ranges::any_of(future.locations(), [&](const StateSpace::Location& location) {
             return game_.is_final(*location.marking);
           });
  }

  bool show_stuck(const StateSpace& exact, std::size_t node, Term values) {
    const std::optional<NetRun> run = run_to(exact, node, values);
    if (!run) return false;
    const std::optional<NetRun> longer = continue_to_deadlock(*run);
    fail(longer ? explainer_.deadlock(*longer, run->path.size()) : explainer_.stuck(*run));
    return true;
  }

  /// A deadlock shows best what is wrong. Stubborn sets that aim at all transitions leave none out.
  std::optional<NetRun> continue_to_deadlock(const NetRun& run) try {
    TermStore& store = data_.store();
    Exploration how{std::vector<std::size_t>(game_.transitions()), rounds_.budget / 4};
    std::iota(how.targets.begin(), how.targets.end(), 0);
    const Term start = data_.exactly(run.values.back(), game_.live(run.marking));
    const StateSpace future(game_, data_, run.marking, start, how);
    for (std::size_t i = 0; i < future.nodes().size() && future.nodes()[i].expanded; ++i) {
      const Marking& marking = *future.locations()[future.nodes()[i].location].marking;
      std::vector<Term> blocked{future.nodes()[i].merged};
      for (const std::size_t t : how.targets) {
        if (!game_.enables(marking, t)) continue;
        const Cubes& able = data_.preimage(store.boolean(true), data_.move(t));
        blocked.push_back(able.complete ? negation(store, disjunction(store, able.cubes))
                                        : store.boolean(false));
      }
      const Term deadlocks = conjunction(store, blocked);
      if (data_.satisfiable(deadlocks)) return runner_.run_to(future, i, deadlocks, &run);
    }
    return std::nullopt;
  } catch (const RunTooLong&) {
    return std::nullopt;
  }

  std::vector<std::size_t> open_transitions() const {
    std::vector<std::size_t> open;
    for (std::size_t t = 0; t < known_.transitions.size(); ++t) {
      if (!known_.transitions[t].fires) open.push_back(t);
    }
    return open;
  }

  void find_dead(const StateSpace& closed, std::vector<std::size_t> candidates) {
    std::erase_if(candidates, [&](std::size_t t) { return closed.firings().contains(t); });
    if (!candidates.empty()) tell({Finding::Kind::Dead, std::move(candidates)});
  }

  /// One search for all is cheapest, but each further target makes the stubborn sets larger.
  void decide_transitions() {
    if (open_transitions().empty()) return;
    search_for(open_transitions(), budget_);
    const std::vector<std::size_t> open = open_transitions();
    for (const std::size_t t : open) {
      if (open.size() > 1 && !known_.transitions[t].fires)
        search_for({t}, std::max(rounds_.budget / 4, budget_ / open.size()));
    }
  }

  void search_for(const std::vector<std::size_t>& targets, std::uint64_t budget) {
    const StateSpace exact = explore({targets, budget});
    find_runs(exact);
    if (exact.is_closed()) return find_dead(exact, targets);
    std::vector<std::size_t> rest = targets;
    std::erase_if(rest, [&](std::size_t t) { return exact.firings().contains(t); });
    if (rest.empty()) return;
    const StateSpace outer = explore({rest, budget, widen_after_});
    if (outer.is_closed()) find_dead(outer, rest);
  }

  const std::function<void(const Finding&)>& report_;
  Rounds rounds_;
  std::uint64_t budget_;
  std::size_t widen_after_;
  Soundness known_;
  TokenGame game_;
  DataSpace data_;
  Runner runner_;
  Explainer explainer_;
  std::size_t round_ = 0;
  std::string too_long_;
};

}  // namespace

Soundness open_questions(const pnml::NetModel& model) {
  Soundness soundness;
  for (const pnml::Transition& transition : model.net.transitions)
    soundness.transitions.push_back({transition.id, transition.label});
  soundness.warnings = model.runs.warnings;
  return soundness;
}

void record(Soundness& soundness, const Finding& finding) {
  for (const std::size_t t : finding.transitions)
    soundness.transitions.at(t).fires = finding.kind == Finding::Kind::Fire;
  if (finding.kind == Finding::Kind::CanComplete) soundness.can_complete = true;
  if (finding.kind == Finding::Kind::CompletesProperly) soundness.completes_properly = true;
  if (finding.kind == Finding::Kind::Obstacle) soundness.obstacle = finding.obstacle;
  if (!finding.counterexample) return;
  switch (finding.counterexample->kind) {
    case Counterexample::Kind::Deadlock:
    case Counterexample::Kind::Livelock:
      soundness.can_complete = false;
      soundness.stuck = finding.counterexample;
      break;
    case Counterexample::Kind::Leftover:
      soundness.completes_properly = false;
      soundness.leftover = finding.counterexample;
      break;
    case Counterexample::Kind::Unbounded: soundness.unbounded = finding.counterexample; break;
  }
}

void decide(pnml::NetModel& model, const std::function<void(const Finding&)>& report,
            const Rounds& rounds) try {
  Decision(model, report, rounds).run();
} catch (const Unsupported& reason) {
  report({.obstacle = reason.what()});
}

}  // namespace ltlrace::soundness
