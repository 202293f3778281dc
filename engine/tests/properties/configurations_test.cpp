// The configurations against each other, and against brute force, on random formulas.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "engine/logic/features.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/runner.h"
#include "engine/tests/properties/semantics.h"

namespace ltlrace::test {
namespace {

/// Runs every configuration on a case, and holds each to the best model that anyone has.
class Configurations : public testing::Test {
 protected:
  /// Each formula gets `sample` of them.
  explicit Configurations(std::vector<Config> configs = chosen_configs(), int sample = 999)
      : configs_(std::move(configs)), sample_(setting("LTLRACE_SAMPLE", sample)) {}

  struct Entry {
    Config config;
    std::optional<std::size_t> bound;
    Report report;
  };
  struct Model {
    std::string finder;
    std::size_t length = 0;
  };

  std::string cross_check(const Case& input, std::optional<Model> best) {
    std::vector<Entry> entries;
    for (const Config& config : configs_for(input)) {
      // Some shortcuts are taken only without a bound, which is safe where there is a model.
      const bool unbounded = best && best->length <= reach(input, config) && input.seed % 2 == 0;
      entries.push_back(run(input, config, unbounded));
      const Report& report = entries.back().report;
      if (report.finding == Finding::Model && (!best || report.length < best->length)) {
        best = {config.name(), report.length};
      }
    }
    const Features features = features_of(input.problem().formula);
    for (const Entry& entry : entries) {
      const std::string fault = judge(entry, best, !features.nonlinear && !features.quantifiers);
      if (fault.empty()) continue;
      return entry.config.name() + (entry.bound ? " " : ", without -k, ") + fault;
    }
    return "";
  }

  std::string check_with_brute_force(const Case& input) {
    Problem problem = input.problem();
    Dice dice(input.seed);
    const auto model = brute_force(problem, 4, dice);
    if (!model) return cross_check(input, std::nullopt);
    return cross_check(input, Model{"brute force", model->length});
  }

  /// Conjoined with a whole trace, a formula has no model to spare, so a rewrite on the way to the
  /// solver that changes its truth value there changes the verdict. One time in three the false one
  /// of the formula and its negation is taken: a model that is found for it must pass the
  /// evaluators.
  std::string check_on_a_trace(const Case& input) {
    Problem problem = input.problem();
    TermStore& store = *problem.store;
    Dice dice(input.seed);
    const Witness trace = random_trace(problem, 1 + dice.roll(input.bound + 1), dice);
    const auto truth = truth_by_definition(problem, trace, problem.formula);
    if (!truth) return "";
    const bool holds = dice.roll(3) > 0;
    const Term side =
        truth->front() == holds ? problem.formula : store.make(Kind::Not, {problem.formula});
    const Case pinned =
        input.with(problem, store.make(Kind::And, {side, describe(problem, trace, dice)}));
    const std::string fault =
        cross_check(pinned, holds ? std::optional(Model{"the trace", trace.length}) : std::nullopt);
    return fault.empty() ? fault : fault + ", in\n" + pinned.text;
  }

  Entry run(const Case& input, const Config& config, bool unbounded = false) {
    SolveOptions options;
    if (!unbounded) options.bound = reach(input, config);
    Entry entry{config, options.bound, runner_.run(input, config, options)};
    ++tally_[config.name()].findings[entry.report.finding];
    tally_[config.name()].cpu_seconds += entry.report.cpu_seconds;
    return entry;
  }

  /// Agreement proves little if nobody answers. Those that the user picks may all give up, though.
  void expect_common(Finding finding) {
    if (chosen_configs().size() < all_configs().size()) return;
    int found = 0;
    int runs = 0;
    for (auto& [name, tally] : tally_) {
      found += tally.findings[finding];
      for (const auto& count : tally.findings) runs += count.second;
    }
    EXPECT_GT(found * 100, runs);  // Far below the usual share, which depends on time limits.
  }

  void TearDown() override {
    fmt::print("{:<36}{:>8}{:>8}{:>8}{:>8}{:>8}{:>8}\n", "", "sat", "unsat", "beyond", "gave up",
               "timeout", "cpu s");
    for (auto& [name, tally] : tally_) {
      auto& count = tally.findings;
      fmt::print("{:<36}{:>8}{:>8}{:>8}{:>8}{:>8}{:>8.1f}\n", name, count[Finding::Model],
                 count[Finding::NoModel], count[Finding::NoShortModel], count[Finding::Nothing],
                 count[Finding::Timeout], tally.cpu_seconds);
    }
  }

  /// The same for a case and for all that it shrinks to.
  std::vector<Config> configs_for(const Case& input) const {
    std::vector<Config> configs = configs_;
    Dice dice(~input.seed);
    while (std::ssize(configs) > sample_) {
      configs.erase(configs.begin() + static_cast<std::ptrdiff_t>(dice.roll(configs.size())));
    }
    return configs;
  }

 private:
  struct Tally {
    std::map<Finding, int> findings;
    double cpu_seconds = 0;
  };

  /// The explicit tableau grows exponentially with its depth.
  static std::size_t reach(const Case& input, const Config& config) {
    return config.strategy == "tree" ? std::min<std::size_t>(input.bound, 3) : input.bound;
  }

  static std::string judge(const Entry& entry, const std::optional<Model>& best, bool decidable) {
    const Report& report = entry.report;
    if (report.finding == Finding::Fault) return "fails: " + report.detail;
    if (entry.bound && report.length > *entry.bound + 1) return "gives a model past the bound";
    if (!best) return "";
    const std::string but = fmt::format(", but {} has one of {}", best->finder, best->length);
    if (report.finding == Finding::NoModel) return "sees no model (" + report.detail + ")" + but;
    const bool in_reach = !entry.bound || best->length <= *entry.bound + 1;
    if (report.finding == Finding::NoShortModel && in_reach) return "sees " + report.detail + but;
    const bool shortest = entry.config.strategy == "unravel" || entry.config.strategy == "tree";
    if (shortest && decidable && report.length > best->length) {
      return fmt::format("gives a model of {} states{}", report.length, but);
    }
    return "";
  }

  std::vector<Config> configs_;
  int sample_;
  Runner runner_;
  std::map<std::string, Tally> tally_;
};

TEST_F(Configurations, AgreeWithEachOtherAndWithBruteForce) {
  for_all(Shape::Any, 60, [&](const Case& input) { return check_with_brute_force(input); });
  expect_common(Finding::Model);
  expect_common(Finding::NoModel);
}

TEST_F(Configurations, AgreeOnSpecifications) {
  for_all(Shape::Specification, 30, [&](const Case& input) { return cross_check(input, {}); });
  expect_common(Finding::Model);
  expect_common(Finding::NoModel);
}

// Few random formulas depend on a condition that stays inside a term.
TEST_F(Configurations, AgreeOnConditionalTerms) {
  for_all_seeds(10, [&](std::uint64_t seed) {
    Dice dice(seed);
    const auto condition = [&] {
      return std::array{"p", "!p", "x <= 0", "x > y", "f(x) < 1", "!(x < y)"}[dice.roll(6)];
    };
    const std::string first = condition();
    const std::string text = fmt::format(
        "var p : Bool; fun g(Bool) : Int; g(if {} then True else False) > (if {} then y else 1)",
        first, condition());
    const std::string fault = check_with_brute_force({text, false, 1, seed});
    return fault.empty() ? fault : fault + ", in\n" + text;
  });
  expect_common(Finding::Model);
}

TEST_F(Configurations, KeepTheTruthValueOnARandomTrace) {
  for_all(Shape::Any, 30, [&](const Case& input) { return check_on_a_trace(input); });
  expect_common(Finding::Model);
}

TEST_F(Configurations, KeepTheTruthValueOfBoundedOperators) {
  for_all(Shape::Timed, 25, [&](const Case& input) { return check_on_a_trace(input); });
  expect_common(Finding::Model);
}

TEST_F(Configurations, AgreeOnBoundedOperators) {
  for_all(Shape::Timed, 25, [&](const Case& input) { return check_with_brute_force(input); });
  expect_common(Finding::Model);
  expect_common(Finding::NoModel);
}

class TheoryConfigurations : public Configurations {
 protected:
  TheoryConfigurations() : Configurations(chosen_variants(), 8) {}
};

TEST_F(TheoryConfigurations, AgreeWithEachOtherAndWithBruteForce) {
  for_all(Shape::Theories, 50, [&](const Case& input) { return check_with_brute_force(input); });
  expect_common(Finding::Model);
}

TEST_F(TheoryConfigurations, AgreeOnSpecifications) {
  for_all(Shape::TheorySpecification, 25,
          [&](const Case& input) { return cross_check(input, {}); });
  expect_common(Finding::Model);
  expect_common(Finding::NoModel);
}

TEST_F(TheoryConfigurations, KeepTheTruthValueOnARandomTrace) {
  for_all(Shape::Theories, 50, [&](const Case& input) { return check_on_a_trace(input); });
  expect_common(Finding::Model);
}

TEST_F(Configurations, NeverRefuteBothAFormulaAndItsNegation) {
  for_all(Shape::Any, 20, [&](const Case& input) {
    Problem problem = input.problem();
    const Case negation = input.with(problem, problem.store->make(Kind::Not, {problem.formula}));
    const std::vector<Config> configs = configs_for(input);
    const auto refuter = [&](const Case& side) {
      return std::ranges::find_if(configs, [&](const Config& config) {
        return run(side, config).report.finding == Finding::NoModel;
      });
    };
    const auto first = refuter(input);
    const auto second = first == configs.end() ? first : refuter(negation);
    if (second == configs.end()) return std::string();
    return first->name() + " refutes the formula, and " + second->name() + " its negation";
  });
  expect_common(Finding::Model);
}

TEST_F(Configurations, PrintScriptsOnWhichTheSolverProgramsAgreeWithThem) {
  int answers = 0;
  for_all(Shape::Any, 200, [&](const Case& input) {
    Dice dice(input.seed);
    const std::vector<Config> configs = configs_for(input);
    const Config& config = configs.at(dice.roll(configs.size()));
    // Starting the programs is slow, so most formulas are passed over.
    if (dice.roll(10) != 0 || config.strategy == "tree") return std::string();
    const Finding ours = run(input, {"doubling", Backend::Z3}).report.finding;
    const bool refuted = ours == Finding::NoModel || ours == Finding::NoShortModel;
    Problem problem = input.problem();
    const std::string script = encode(problem, config, input.bound);
    for (const char* program : {"z3 -T:2", "cvc5 --tlimit=2000 --lang=smt2"}) {
      const std::string said = output_of(program, script);
      answers += said == "sat\n" || said == "unsat\n" ? 1 : 0;
      const bool differs = said == "sat\n" ? refuted : said == "unsat\n" && ours == Finding::Model;
      if (!differs && said.find("rror") == std::string::npos) continue;
      return fmt::format("on the script of {}, {} says {}{}", config.name(), program, said, script);
    }
    return std::string();
  });
  EXPECT_TRUE(answers > 0 || std::getenv("LTLRACE_FORMULAS") || std::getenv("LTLRACE_CONFIGS"));
}

}  // namespace
}  // namespace ltlrace::test
