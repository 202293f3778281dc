// Deep systems, where a wrong UNSAT could hide behind invariants, passes and acceleration.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/formats/format.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/print.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/planted.h"
#include "engine/tests/properties/semantics.h"
#include "engine/tests/properties/stress.h"
#include "engine/transform/pipeline.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

/// The same problem, after it was written in the format and read again. Nothing if the format
/// cannot say it.
std::optional<Case> round_trip(const Case& input, const std::string& format) {
  Problem problem = input.problem();
  std::string text;
  try {
    text = convert(problem, format).text;
  } catch (const InputError&) {
    return std::nullopt;
  }
  ReadOptions options;
  options.from = format;
  options.flexible = input.flexible;
  return Case{print(read_input(text, options).problem), input.flexible, input.bound, input.seed};
}

class Planted : public StressTest {
 protected:
  void note_passes(const Case& input) {
    std::pair<std::size_t, std::size_t> before;
    for (std::size_t count = 0; count <= passes().size(); ++count) {
      Problem problem = input.problem();
      const Pipeline pipeline(problem, passes().first(count), false);
      const std::pair size{subterms(transition_relation(*problem.store, pipeline.system())).size(),
                           pipeline.system().variables.size()};
      if (std::exchange(before, size) != size && count > 0)
        ++reached_["pass: " + std::string(passes()[count - 1].name)];
    }
  }

  /// Empty unless one has a model that another denies.
  std::string disagreement(const std::vector<std::pair<Case, Config>>& runs) {
    std::map<Finding, std::string> said;
    for (const auto& [input, config] : runs) {
      const Report report = run(input, config);
      said[report.finding] =
          fmt::format("{} ({}) on\n{}\n", config.name(), report.detail, input.text);
    }
    if (said.contains(Finding::Fault)) return "it fails: " + said[Finding::Fault];
    if (!said.contains(Finding::Model) || !said.contains(Finding::NoModel)) return "";
    return "SAT from " + said[Finding::Model] + "but UNSAT from " + said[Finding::NoModel];
  }
};

TEST_F(Planted, ModelsAreNeverRefuted) {
  for_all_seeds(150, [&](std::uint64_t seed) {
    Dice dice(~seed);
    const PlantedSystem system(seed);
    const Case input = system.satisfiable(dice.roll(1'000'000));
    note_passes(input);
    const Config config = draw_config(dice);
    SolveOptions options;
    if (dice.roll(4) == 0) options.bound = system.states() - 1;
    const Report report = run(input, config, options);
    if (report.finding == Finding::Model || report.finding == Finding::Nothing ||
        report.finding == Finding::Timeout)
      return std::string();
    return fmt::format("{} says '{}', but there is a model of {} states:\n{}", config.name(),
                       report.detail, system.states(), input.text);
  });
  for (const Pass& pass : passes()) expect_reached("pass: " + std::string(pass.name));
  expect_reached("models of over 100 states");
  expect_reached("over Bits: models");
  expect_reached("over Array: models");
}

TEST_F(Planted, VerdictsSurviveRespellingPassesAndFormats) {
  for_all_seeds(50, [&](std::uint64_t seed) {
    Dice dice(~seed);
    const PlantedSystem system(seed);
    const Case input = system.moved(dice.roll(1'000'000));
    Config without_pass = draw_config(dice);
    without_pass.set(std::string(passes()[dice.roll(passes().size())].name), "off");
    return disagreement({{input, {"accelerate"}},
                         {system.moved(dice.roll(1'000'000)), draw_config(dice)},
                         {input, without_pass},
                         {round_trip(input, dice.roll(4) == 0 ? "ltlfmt" : "horn").value_or(input),
                          draw_config(dice)}});
  });
  for (const char* strategy : {"accelerate", "blocks", "induction", "locations", "propagate"})
    expect_reached(std::string("rule: ") + strategy);
}

TEST_F(Planted, VerdictsOfSmallFormulasSurviveEveryFormat) {
  for_all(Shape::Timed, 30, [&](const Case& input) {
    std::vector<std::pair<Case, Config>> runs{{input, {"pdr"}}};
    for (const char* format : {"spot", "ltlf2dfa", "aaltaf", "horn"}) {
      if (const auto copy = round_trip(input, format)) runs.emplace_back(*copy, Config{"pdr"});
    }
    return disagreement(runs);
  });
  expect_reached("rule: pdr");
}

TEST(Runner, StopsWhileALaterOneStillRuns) {
  const Case input{"p & !p", false, 0, 0};
  std::optional<Runner> first(std::in_place, 20);
  Runner second(20);
  EXPECT_EQ(first->run(input, {"induction"}, {}).finding, Finding::NoModel);
  EXPECT_EQ(second.run(input, {"induction"}, {}).finding, Finding::NoModel);
  first.reset();
  EXPECT_EQ(second.run(input, {"induction"}, {}).finding, Finding::NoModel);
}

/// Without the obligations, which would give another formula away at once.
std::string definitions_of(const std::string& script) {
  const std::size_t start = script.find("(define-fun depth");
  return script.substr(start, script.find("(declare-fun", start) - start);
}

TEST_F(Planted, ModelsDefeatTheCertificateOfANearMiss) {
  for_all_seeds(50, [&](std::uint64_t seed) {
    Dice dice(~seed);
    const PlantedSystem system(seed);
    const std::uint64_t spelling = dice.roll(1'000'000);
    const Report proof =
        run(system.moved(spelling), draw_config(dice), {.bound = {}, .certify = true});
    if (proof.finding == Finding::Fault)
      return proof.detail + " on\n" + system.moved(spelling).text;
    if (proof.finding != Finding::NoModel) return std::string();
    const Report report = runner_.check(system.satisfiable(spelling), definitions_of(proof.detail));
    const bool refused = report.finding != Finding::NoModel && report.finding != Finding::Fault;
    return refused ? std::string()
                   : proof.detail + " passes for\n" + system.satisfiable(spelling).text;
  });
  expect_reached("certificates");
}

/// The base case of a certificate says that no model is as short as the depth. If a rule of the
/// checker's tableau were too strong, it would miss the model that is drawn here.
std::string missed_by_base_case(Runner& runner, const Case& input) {
  Problem problem = input.problem();
  Dice dice(input.seed);
  const Witness trace = random_trace(problem, 1 + dice.roll(4), dice);
  const auto truth = truth_by_definition(problem, trace, problem.formula);
  if (!truth) return std::string();
  TermStore& store = *problem.store;
  const Term side = truth->front() ? problem.formula : store.make(Kind::Not, {problem.formula});
  const Case pinned =
      input.with(problem, store.make(Kind::And, {side, describe(problem, trace, dice)}));
  const std::string script =
      fmt::format("(define-fun depth () Int {}) (define-fun invariant () Bool true)", trace.length);
  const Report report = runner.check(pinned, script);
  const bool model_seen = report.finding == Finding::Timeout ||
                          report.detail == "the base case does not hold" ||
                          report.detail.ends_with("settle the base case");
  return model_seen ? std::string()
                    : "the base case misses a model of\n" + pinned.text + report.detail;
}

TEST_F(Planted, TracesDefeatTheCertificateThatThereIsNone) {
  const auto property = [&](const Case& input) { return missed_by_base_case(runner_, input); };
  for_all(Shape::Any, 150, property);
  for_all(Shape::Timed, 50, property);
}

TEST_F(Planted, TracesOverTheoriesDefeatThatCertificate) {
  for_all(Shape::Theories, 60,
          [&](const Case& input) { return missed_by_base_case(runner_, input); });
}

// Deep in a random formula, the difference between a strong and a weak operator seldom shows.
TEST_F(Planted, TracesOfEachOperatorDefeatThatCertificate) {
  for (const char* formula :
       {"X p", "wX p", "F p", "G p", "p U q", "p W q", "p R q", "p M q", "F(q & Y p)", "F(q & Z p)",
        "G(O p)", "F(q & H p)", "G(p S q)", "G(p T q)"}) {
    for_all_seeds(20, [&](std::uint64_t seed) {
      return missed_by_base_case(runner_, {formula, false, 0, seed});
    });
  }
}

}  // namespace
}  // namespace ltlrace::test
