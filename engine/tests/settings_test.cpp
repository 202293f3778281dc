// Seeds and the solvers' own options: what is refused, and that the rest reaches the solver.
#include "engine/smt/settings.h"

#include <gmock/gmock.h>

#include <set>

#include "engine/tests/solver_contract.h"
#include "support/error.h"

namespace ltlrace {
namespace {

using testing::HasSubstr;

std::string refusal(Backend backend, const std::string& option, const std::string& value) {
  try {
    validate(backend, {std::nullopt, {{option, value}}});
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

std::uint64_t pigeonhole_units(Backend backend, const SolverSettings& settings) {
  validate(backend, settings);
  TermStore store;
  Effort effort;
  {
    Solvers solvers(backend, store, effort, settings);
    const std::unique_ptr<Solver> solver = solvers.make({});
    solver->add(pigeonhole(store, 7));
    EXPECT_EQ(solver->check(), Verdict::Unsat);
  }
  return effort.units;
}

TEST(Settings, GoodOptionsPass) {
  EXPECT_EQ(refusal(Backend::Z3, "smt.arith.solver", "2"), "");
  EXPECT_EQ(refusal(Backend::Z3, "smt.restart_factor", "1.50"), "");
  EXPECT_EQ(refusal(Backend::Z3, "sat.restart", "luby"), "");
  EXPECT_EQ(refusal(Backend::Z3, "fp.spacer.iuc", "0"), "");
  EXPECT_EQ(refusal(Backend::Cvc5, "decision", "justification"), "");
  EXPECT_EQ(refusal(Backend::Cadical, "chrono", "false"), "");
}

TEST(Settings, MisspeltOptionGetsASuggestion) {
  EXPECT_THAT(refusal(Backend::Z3, "smt.arith.sovler", "2"), HasSubstr("mean 'smt.arith.solver'"));
  EXPECT_THAT(refusal(Backend::Z3, "arith.solver", "2"), HasSubstr("mean 'smt.arith.solver'"));
  EXPECT_THAT(refusal(Backend::Cvc5, "decison", "internal"), HasSubstr("mean 'decision'"));
  EXPECT_THAT(refusal(Backend::Cadical, "chorno", "0"), HasSubstr("mean 'chrono'"));
}

TEST(Settings, BadValueIsRefused) {
  EXPECT_THAT(refusal(Backend::Z3, "smt.arith.solver", "new"), HasSubstr("does not take 'new'"));
  EXPECT_THAT(refusal(Backend::Z3, "smt.mbqi", "1"), HasSubstr("like its default, 'true'"));
  EXPECT_THAT(refusal(Backend::Z3, "sat.restart", "lubby"), HasSubstr("does not take 'lubby'"));
  EXPECT_THAT(refusal(Backend::Cvc5, "decision", "intrenal"), HasSubstr("mean 'internal'"));
  EXPECT_THAT(refusal(Backend::Cvc5, "decision", "help"), HasSubstr("does not take"));
  EXPECT_THAT(refusal(Backend::Cvc5, "unconstrained-simp", "true"), HasSubstr("incremental"));
  EXPECT_THAT(refusal(Backend::Cadical, "chrono", "7"), HasSubstr("nearest in range is 2"));
  EXPECT_THAT(refusal(Backend::Cadical, "chrono", "1x"), HasSubstr("wants an integer"));
  EXPECT_THROW(validate(Backend::Z3, {SolverSettings::max_seed + 1, {}}), InputError);
}

TEST(Settings, WhatTheEngineSetsIsRefused) {
  EXPECT_THAT(refusal(Backend::Z3, "fp.xform.slice", "true"), HasSubstr("cannot be set"));
  EXPECT_NE(refusal(Backend::Z3, "FP.xform.slice", "true"), "");
  EXPECT_THAT(refusal(Backend::Cvc5, "incremental", "false"), HasSubstr("cannot be set"));
  EXPECT_THAT(refusal(Backend::Cadical, "quiet", "0"), HasSubstr("cannot be set"));
}

TEST(Settings, OptionsChangeTheWorkOfTheirOwnRunOnly) {
  const std::map<Backend, SolverSettings> changes{
      {Backend::Z3, {std::nullopt, {{"sat.phase", "always_true"}}}},
      {Backend::Cvc5, {std::nullopt, {{"random-freq", "0.5"}}}},
      {Backend::Cadical, {std::nullopt, {{"reverse", "1"}, {"score", "0"}, {"bump", "0"}}}}};
  for (const auto& [backend, settings] : changes) {
    const std::uint64_t usual = pigeonhole_units(backend, {});
    EXPECT_NE(pigeonhole_units(backend, settings), usual) << name(backend);
    EXPECT_EQ(pigeonhole_units(backend, {}), usual) << name(backend);
  }
}

TEST(Settings, SeedsDifferAndEachRepeats) {
  const std::map<Backend, std::map<std::string, std::string>> random{
      {Backend::Z3, {}},
      {Backend::Cvc5, {{"random-freq", "0.5"}}},
      {Backend::Cadical, {{"shuffle", "1"}, {"shufflerandom", "1"}, {"rephaseint", "10"}}}};
  for (const auto& [backend, options] : random) {
    std::set<std::uint64_t> seen;
    for (const std::uint32_t seed : {1U, 2U, SolverSettings::max_seed}) {
      const std::uint64_t units = pigeonhole_units(backend, {seed, options});
      EXPECT_EQ(pigeonhole_units(backend, {seed, options}), units) << name(backend);
      seen.insert(units);
    }
    EXPECT_GT(seen.size(), 1) << name(backend);
  }
}

}  // namespace
}  // namespace ltlrace
