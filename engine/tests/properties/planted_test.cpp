// Deep systems, where a wrong UNSAT could hide behind invariants, passes and acceleration.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <regex>

#include "engine/analysis/options.h"
#include "engine/formats/format.h"
#include "engine/logic/traverse.h"
#include "engine/syntax/print.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/planted.h"
#include "engine/tests/properties/runner.h"
#include "engine/tests/properties/semantics.h"
#include "engine/transform/pipeline.h"
#include "support/error.h"
#include "tests/paths.h"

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

/// The formulas whose proofs need each kind of invariant.
std::vector<std::string> hard_proofs() {
  std::vector<std::string> formulas;
  for (const std::string table : {"invariants", "proofs"}) {
    std::ifstream file(source_dir() + "/engine/tests/cases/" + table + ".tsv");
    for (std::string row; std::getline(file, row);) {
      if (!row.starts_with("UNSAT")) continue;
      const bool real = row.find("\tReal\t") != std::string::npos;
      formulas.push_back(row.substr(row.rfind('\t') + 1) + (real ? " & 0.5 < 1" : ""));
    }
  }
  return formulas;
}

/// With one of its whole numbers, if it has any, a little greater or smaller.
std::string mutated(std::string formula, Dice& dice) {
  static const std::regex numeral(R"([ (-]([0-9]{1,9})(?![0-9.]))");
  const std::vector<std::smatch> found(
      std::sregex_iterator(formula.begin(), formula.end(), numeral), {});
  if (found.empty()) return formula;
  const std::smatch& chosen = found[dice.roll(found.size())];
  const int value = std::stoi(chosen[1]);
  const int other = value + std::array{value > 1 ? -1 : 3, 1, 2}[dice.roll(3)];
  return formula.replace(static_cast<std::size_t>(chosen.position(1)),
                         static_cast<std::size_t>(chosen.length(1)), std::to_string(other));
}

class Planted : public testing::Test {
 protected:
  explicit Planted(long patience = 1) : runner_(patience) {}

  /// One that can say UNSAT, at times with one of its options changed.
  Config draw_config(Dice& dice) const {
    Config config = provers_.at(dice.roll(provers_.size()));
    const OptionInfo& option = option_table()[dice.roll(option_table().size())];
    if (option.belongs_to(config.strategy) && !option.is_number())
      config.set(std::string(option.name), std::string(option.values[1]));
    return config;
  }

  Report run(const Case& input, const Config& config, const SolveOptions& options = {}) {
    Report report = runner_.run(input, config, options);
    ++reached_["runs"];
    if (report.finding == Finding::Model)
      ++reached_[report.length > 100 ? "models of over 100 states" : "other models"];
    if (report.finding == Finding::Timeout) ++reached_["runs that were given up"];
    if (report.finding != Finding::NoModel) return report;
    static const std::regex figures("[0-9]+( (clause|state|move)s?)?");
    ++reached_[options.certify ? "certificates"
                               : "rule: " + config.strategy + ": " +
                                     std::regex_replace(report.detail, figures, "N")];
    return report;
  }

  void note_passes(const Case& input) {
    std::size_t before = 0;
    for (std::size_t count = 0; count <= passes().size(); ++count) {
      Problem problem = input.problem();
      const Pipeline pipeline(problem, passes().first(count), false);
      const std::size_t size =
          subterms(transition_relation(*problem.store, pipeline.system())).size();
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

  /// A run that is narrowed or resized from outside need not reach everything.
  void expect_reached(const std::string& what) {
    if (std::getenv("LTLRACE_CONFIGS") != nullptr || std::getenv("LTLRACE_FORMULAS") != nullptr)
      return;
    EXPECT_THAT(reached_, testing::Contains(testing::Key(testing::StartsWith(what))));
  }

  void SetUp() override {
    std::erase_if(provers_, [](const Config& config) {
      return config.strategy == "explore" || config.strategy == "synthesis" ||
             config.strategy == "tree" || config.backend == Backend::Cadical;
    });
    if (provers_.empty()) GTEST_SKIP() << "no configuration that was chosen proves anything here";
  }

  void TearDown() override {
    for (const auto& [what, count] : reached_) fmt::print("reached\t{}\t{}\n", count, what);
  }

  Runner runner_;

 private:
  std::vector<Config> provers_ = chosen_configs();
  std::map<std::string, int> reached_;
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

/// The costly invariants come late in the search.
class PlantedProofs : public Planted {
 protected:
  PlantedProofs() : Planted(20) {}

  Runner finders_;
};

TEST_F(PlantedProofs, MutantsOfHardProofsKeepTheirModels) {
  const std::vector<std::string> formulas = hard_proofs();
  ASSERT_GT(formulas.size(), 100U);
  for_all_seeds(20, [&](std::uint64_t seed) {
    Dice dice(seed);
    const Case input{mutated(formulas[dice.roll(formulas.size())], dice), false, 0, seed};
    const Config prover = dice.roll(2) == 0 ? Config{"induction"} : draw_config(dice);
    const Report proof = run(input, prover);
    if (proof.finding == Finding::Fault) return proof.detail + " on\n" + input.text;
    if (proof.finding != Finding::NoModel) return std::string();
    // Both find deep models, and use no invariant.
    for (const char* finder : {"accelerate", "explore"}) {
      if (finders_.run(input, {finder}, {}).finding == Finding::Model) {
        return fmt::format("{} says '{}', but {} finds a model of\n{}", prover.name(), proof.detail,
                           finder, input.text);
      }
    }
    return std::string();
  });
  expect_reached("rule: induction: N-induction with a proved invariant");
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

// The base case says that no model is as short as the depth. If a rule of the checker's tableau
// were too strong, it would miss the model that is known here.
TEST_F(Planted, TracesDefeatTheCertificateThatThereIsNone) {
  const auto property = [&](const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    const Witness trace = random_trace(problem, 1 + dice.roll(4), dice);
    const auto truth = truth_by_definition(problem, trace, problem.formula);
    if (!truth) return std::string();
    TermStore& store = *problem.store;
    const Term side = truth->front() ? problem.formula : store.make(Kind::Not, {problem.formula});
    const Case pinned =
        input.with(problem, store.make(Kind::And, {side, describe(problem, trace, dice)}));
    const std::string script = fmt::format(
        "(define-fun depth () Int {}) (define-fun invariant () Bool true)", trace.length);
    const Report report = runner_.check(pinned, script);
    const bool model_seen = report.finding == Finding::Timeout ||
                            report.detail == "the base case does not hold" ||
                            report.detail.ends_with("settle the base case");
    return model_seen ? std::string()
                      : "the base case misses a model of\n" + pinned.text + report.detail;
  };
  for_all(Shape::Any, 150, property);
  for_all(Shape::Timed, 50, property);
}

}  // namespace
}  // namespace ltlrace::test
