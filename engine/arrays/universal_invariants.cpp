// Indexed predicate abstraction (Lahiri and Bryant), over the abstract values of engine/invariants.
// The candidate speaks of the cells at a few index constants, and is meant for all their values. So
// a step must keep it for those constants, but may assume it of every index that it touches. That
// leaves no quantifier in a query. Each state that escapes is a sample, which weakens the
// candidate.
#include "engine/arrays/universal_invariants.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/abstraction/instances.h"
#include "engine/arrays/index_hints.h"
#include "engine/error.h"
#include "engine/invariants/candidate.h"
#include "engine/logic/simplify.h"
#include "engine/search/recheck.h"

namespace ltlrace {
namespace {

constexpr std::uint64_t universal_budget = 1'500'000;
constexpr std::size_t most_candidate_instances = 64;
constexpr std::size_t rounds_between_tests = 8;
constexpr std::size_t most_phase_predicates = 24;

struct UniversalTemplate {
  std::size_t depth;
  std::size_t indices;
  Partition partition;
  Domain domain;
};

constexpr std::array universal_schedule{
    UniversalTemplate{1, 1, Partition::None, Domain::Plain},
    UniversalTemplate{2, 1, Partition::Phases, Domain::Atoms},
    UniversalTemplate{3, 2, Partition::None, Domain::Plain},
    UniversalTemplate{4, 2, Partition::Phases, Domain::Atoms},
    UniversalTemplate{7, 1, Partition::Guards, Domain::Pairs},
    UniversalTemplate{9, 1, Partition::Phases, Domain::Pairs},
    UniversalTemplate{12, 2, Partition::Phases, Domain::Pairs},
};

class UniversalSearch {
 public:
  UniversalSearch(Task& task, const TransitionSystem& system, const UniversalTemplate& shape,
                  IndexConstants constants)
      : task_(task),
        store_(task.store()),
        system_(system),
        shape_(shape),
        constants_(std::move(constants)) {
    const Term hints = index_hints(store_, system, constants_);
    // Beside the hints, the system's own quantifiers get their instances at the constants too.
    const Term ignored = store_.fresh(Role::Constant, "ignored", Sort::boolean());
    const Term state =
        conjunction(store_, {transition_relation(store_, system), system.minimality});
    const Term both =
        instantiate(store_, store_.make(Kind::And, {state, disjunction(store_, {ignored, hints})}));
    state_ = PartialEvaluator(store_, {{ignored, store_.boolean(true)}})(both);
    choose_vocabulary(hints);
    choose_instances();
  }

  std::optional<Outcome> run() {
    const std::uint64_t limit = task_.effort.units + universal_budget;
    const auto solver =
        task_.solvers.make({.features = features_of(std::array{state_, all_words()}),
                            .budget = task_.solvers.query_budget()});
    solver->add(state_);
    Candidate candidate(store_, vocabulary_, shape_.partition, Congruences::Off);
    const auto check = [&](Term formula) {
      solver->pop();
      solver->push();
      solver->add(formula);
      return solver->check();
    };
    solver->push();
    bool first = true;
    for (std::size_t round = 1; task_.effort.units < limit; ++round) {
      const Term claim = conjunction(store_, candidate.conjuncts());
      task_.effort.units += candidate.size() * (1 + instances_.size() / 8);
      // It only gets weaker.
      if (round % rounds_between_tests == 0 && check(ends(claim)) != Verdict::Unsat) break;
      const Verdict escapes = check(first ? leaves_first_state(claim) : leaves(claim));
      if (escapes == Verdict::Unknown) break;
      if (escapes == Verdict::Sat) {
        candidate.add(sample(*solver));
      } else if (!std::exchange(first, false)) {
        return proof(claim);
      }
    }
    return std::nullopt;
  }

 private:
  /// The index constants can say all that those of the pass `prophecy` could, so these are left
  /// out.
  void choose_vocabulary(Term hints) {
    TransitionSystem hinted = system_;
    TermMap guesses;
    for (const Term term : subterms(transition_relation(store_, system_))) {
      if (term.is(Kind::Constant) && std::ranges::count(system_.outputs, term.symbol()) == 0)
        guesses[term] = store_.fresh(Role::Variable, "input", term.sort());
    }
    substitute(store_, hinted, guesses);
    hinted.always.insert(hinted.always.begin(), hints);
    vocabulary_ = make_vocabulary(store_, hinted, shape_.domain);
    std::erase_if(vocabulary_.predicates, [&](Term predicate) { return !is_useful(predicate); });
    if (shape_.partition != Partition::None &&
        vocabulary_.predicates.size() > most_phase_predicates)
      vocabulary_.predicates.resize(most_phase_predicates);
    vocabulary_.booleans = std::min(vocabulary_.booleans, vocabulary_.predicates.size());
  }

  /// Bounds say what an order on numeric cells does, and with far fewer cases.
  bool is_useful(Term predicate) const {
    if (predicate.has(Trait::Bound)) return false;
    if (predicate.is(Kind::Equal)) return !predicate[0].sort().is_array();
    const auto is_cell = [](Term term) {
      return term.is(Kind::Select) && term.sort().is_numeric();
    };
    return shape_.partition == Partition::None ||
           std::ranges::none_of(subterms(predicate), is_cell);
  }

  Term all_words() const {
    std::vector<Term> words = vocabulary_.predicates;
    for (const Term quantity : vocabulary_.quantities)
      words.push_back(store_.make(Kind::Less, {quantity, store_.numeral(0, quantity.sort())}));
    return conjunction(store_, words);
  }

  /// Each gives the constants some of themselves, of the indices of a state, and of their
  /// variables.
  void choose_instances() {
    std::map<Sort, std::vector<Term>> values = constants_;
    const auto add = [&](Term term) {
      const auto found = values.find(term.sort());
      if (found != values.end() && std::ranges::count(found->second, term) == 0)
        found->second.push_back(term);
    };
    for (const Term term : subterms(state_)) {
      if (!term.is(Kind::Select) || term[1].has(Trait::Bound)) continue;
      add(term[1]);
      for (const Term part : term[1].children()) {
        if (part.is(Kind::Variable) || part.is(Kind::Constant)) add(part);
      }
    }
    instances_.resize(1);
    for (const auto& [sort, constants] : constants_) {
      for (const Term constant : constants) {
        const std::vector<TermMap> shorter = std::exchange(instances_, {});
        for (const Term value : values.at(sort)) {
          for (const TermMap& instance : shorter) {
            if (instances_.size() < most_candidate_instances)
              instances_.emplace_back(instance)[constant] = value;
          }
        }
      }
    }
  }

  Term assumed(Term claim) {
    std::vector<Term> parts{negation(store_, system_.start()), claim};
    for (TermMap instance : instances_) parts.push_back(substitute(store_, claim, instance));
    return conjunction(store_, parts);
  }

  Term in_next_state(Term term) {
    return transform(term, shifted_, [&](Term part, std::span<const Term> children) {
      return part.is(Kind::Variable) ? store_.make(Kind::Next, {part})
                                     : refold(store_, part, children);
    });
  }

  Term steps_out_of(Term claim) {
    return conjunction(store_, {system_.more, negation(store_, in_next_state(claim))});
  }
  Term leaves_first_state(Term claim) {
    return conjunction(store_, {initial_condition(store_, system_), steps_out_of(claim)});
  }
  Term ends(Term claim) {
    return conjunction(store_, {assumed(claim), negation(store_, system_.more)});
  }
  Term leaves(Term claim) { return conjunction(store_, {assumed(claim), steps_out_of(claim)}); }

  Sample sample(Solver& solver) {
    Sample state;
    for (const Term term : vocabulary_.predicates)
      state.predicates.push_back(solver.holds(in_next_state(term)));
    for (const Term term : vocabulary_.quantities)
      state.quantities.push_back(solver.number(in_next_state(term)));
    return state;
  }

  /// The constants occur nowhere in the system, so what holds of them holds of all indices.
  std::optional<Outcome> proof(Term claim) {
    std::vector<Term> violations{ends(claim), leaves_first_state(claim), leaves(claim)};
    for (Term& violation : violations) violation = conjunction(store_, {state_, violation});
    if (!all_unsatisfiable(task_, violations, task_.solvers.query_budget(16))) return std::nullopt;
    std::vector<Term> indices;
    for (const auto& [sort, constants] : constants_)
      indices.insert(indices.end(), constants.begin(), constants.end());
    const Term later =
        disjunction(store_, {system_.start(), for_all_values(store_, claim, indices)});
    return Outcome::unsat(fmt::format("a proved invariant for all {}",
                                      shape_.indices == 1 ? "indices" : "pairs of indices"),
                          Proof{conjunction(store_, {system_.minimality, later})});
  }

  Task& task_;
  TermStore& store_;
  const TransitionSystem& system_;
  UniversalTemplate shape_;
  IndexConstants constants_;
  Term state_;  // A consequence of what holds in each state.
  Vocabulary vocabulary_;
  std::vector<TermMap> instances_;
  TermMap shifted_;
};

}  // namespace

std::optional<Outcome> prove_for_all_indices(Task& task, const TransitionSystem& system,
                                             std::size_t depth) try {
  const auto* due = std::ranges::find(universal_schedule, depth, &UniversalTemplate::depth);
  if (due == universal_schedule.end()) return std::nullopt;
  const UniversalTemplate& shape = *due;
  IndexConstants constants =
      index_constants(task.store(), transition_relation(task.store(), system), shape.indices);
  if (constants.empty()) return std::nullopt;
  return UniversalSearch(task, system, shape, std::move(constants)).run();
} catch (const Unsupported&) {
  return std::nullopt;  // A sample is irrational.
}

}  // namespace ltlrace
