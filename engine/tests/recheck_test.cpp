// A prover whose search is at fault must not say UNSAT. Each test gives one such a search.
#include "engine/search/recheck.h"

#include <gmock/gmock.h>

#include "engine/horn/linear_abstraction.h"
#include "engine/logic/simplify.h"
#include "engine/pdr/data/search.h"
#include "engine/search/path.h"
#include "engine/smt/implementations.h"
#include "engine/strategies/accelerate/reachable_states.h"
#include "engine/strategies/strategy.h"
#include "engine/syntax/parse.h"
#include "engine/tests/systems.h"

namespace ltlrace::test {
namespace {

struct Counter {
  explicit Counter(const std::string& goal)
      : problem(parse("x = 0 & G(wnext(x) = x + 2) & F(" + goal + ")")) {}

  Term at_least(std::int64_t bound) {
    return store.make(Kind::LessEqual, {store.numeral(bound, Sort::integer()), x});
  }

  Problem problem;
  TermStore& store = *problem.store;
  Pipeline pipeline{problem, passes(), false};
  const TransitionSystem& system = pipeline.system();
  Term x = leaf_named(problem, system, "x");
  Effort effort;
  Solvers solvers{Backend::Z3, store, effort};
  Task task{problem, solvers, effort, {}};
};

class PlainEncoding final : public HornEncoding {
 public:
  explicit PlainEncoding(Counter& counter) : counter_(counter) {}
  HornProblem problem() override {
    return linear_abstraction(counter_.store, counter_.system, counter_.store.boolean(true));
  }
  bool strengthen(const Template& /*shape*/) override { return false; }
  std::unique_ptr<Unrolling> unrolling() override {
    return std::make_unique<Path>(Path::from_start(counter_.task, counter_.system));
  }
  Outcome proof(const std::vector<Term>& /*solution*/, bool /*from_solver*/) override {
    return Outcome::unsat("");
  }

 private:
  Counter& counter_;
};

TEST(Recheck, TakesOnlyAHornSolutionThatSatisfiesEachClause) {
  Counter counter("x < 0");
  TermStore& store = counter.store;
  const auto verdict_on = [&](const SpacerClaim& claim) {
    PlainEncoding encoding(counter);
    return solve_horn(counter.task, encoding, {}, [&](auto&&...) { return claim; }).verdict;
  };
  const auto verdict = [&](Term invariant) {
    return verdict_on({.verdict = Verdict::Unsat, .invariants = {invariant}});
  };
  const Term open =
      disjunction(store, {counter.system.start(), counter.system.request_variables()[0]});
  EXPECT_EQ(verdict(conjunction(
                store, {open, disjunction(store, {counter.system.start(), counter.at_least(0)})})),
            Verdict::Unsat);
  // One lacks the first state, one has a last state, and one is not kept by a step.
  EXPECT_EQ(verdict(store.boolean(false)), Verdict::Unknown);
  EXPECT_EQ(verdict(store.boolean(true)), Verdict::Unknown);
  EXPECT_EQ(verdict(counter.system.start()), Verdict::Unknown);
  EXPECT_EQ(verdict_on({.verdict = Verdict::Sat, .states = 3}), Verdict::Unknown);
}

/// Z3, but it blames no assumption for an Unsat. So pdr learns lemmas that block too much.
class EmptyCores final : public Solver {
 public:
  explicit EmptyCores(std::unique_ptr<Solver> honest) : honest_(std::move(honest)) {}
  void add(Term formula) override { honest_->add(formula); }
  void push() override { honest_->push(); }
  void pop() override { honest_->pop(); }
  Verdict check(std::span<const Term> assumptions) override { return honest_->check(assumptions); }
  std::string reason_unknown() override { return honest_->reason_unknown(); }
  std::vector<Term> core() override { return {}; }
  Value value(Term term) override { return honest_->value(term); }
  Interpretation interpretation(Symbol function) override {
    return honest_->interpretation(function);
  }
  std::size_t domain_size(Sort sort) override { return honest_->domain_size(sort); }

 private:
  std::unique_ptr<Solver> honest_;
};

struct EmptyCoresFactory final : SolverFactory {
  explicit EmptyCoresFactory(Solvers& solvers) : honest(solvers) {}
  std::unique_ptr<Solver> make(const SolverOptions& options) override {
    return std::make_unique<EmptyCores>(honest.make(options));
  }
  Solvers& honest;
};

TEST(Recheck, CatchesFalseLemmasOfPdr) {
  Counter counter("x = 8");
  Effort effort;
  Solvers faulty(Backend::Z3, std::make_unique<EmptyCoresFactory>(counter.solvers), effort);
  Task task{counter.problem, faulty, effort, 8};
  EXPECT_THAT([&] { strategy_named("pdr").run(task, counter.system, Options("pdr")); },
              testing::ThrowsMessage<std::logic_error>(testing::HasSubstr("recheck")));
}

TEST(Recheck, CatchesMissingLemmasOverTheData) {
  Counter counter("x < 0");
  Effort effort;
  Solvers faulty(Backend::Z3, std::make_unique<EmptyCoresFactory>(counter.solvers), effort);
  Task task{counter.problem, faulty, effort, {}};
  EXPECT_THAT([&] { DataSearch(task, counter.system, {}).run(1'000'000); },
              testing::ThrowsMessage<std::logic_error>(testing::HasSubstr("recheck")));
}

TEST(Recheck, TakesOnlyAnInvariantThatEachStepKeeps) {
  Counter counter("x < 0");
  const Template bounds{"bounds", Partition::None, Domain::Plain, Congruences::Off};
  const Scope scope{counter.store.boolean(true)};
  const auto passes = [&](Term invariant) {
    return recheck_invariant(counter.task, counter.system, bounds, scope, invariant);
  };
  EXPECT_TRUE(passes(counter.at_least(2)));
  EXPECT_THROW(passes(counter.at_least(3)), std::logic_error);
  EXPECT_THROW(passes(negation(counter.store, counter.at_least(100))), std::logic_error);
}

TEST(Recheck, RefutesAFalseClaimOfAcceleration) {
  using Status = ReachableStates::Status;
  const auto status = [](const std::string& goal, std::size_t moves) {
    Counter counter(goal);
    TermStore& store = counter.store;
    const Reachability problem = as_reachability(store, counter.system);
    const Term rises = store.make(Kind::Less, {counter.x, store.make(Kind::Next, {counter.x})});
    return reachable_states(counter.task, problem, {{{}, rises, rises}}, moves,
                            counter.system.features)
        .status;
  };
  EXPECT_EQ(status("x < 0", 2), Status::Rechecked);
  EXPECT_EQ(status("x < 0", 1), Status::Refuted);
  EXPECT_EQ(status("x = 8", 2), Status::Refuted);
}

}  // namespace
}  // namespace ltlrace::test
