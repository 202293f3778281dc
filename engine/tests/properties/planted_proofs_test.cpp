// Formulas close to those that need a costly proof. Random ones seldom get that far.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <regex>

#include "engine/formats/witness/format.h"
#include "engine/syntax/print.h"
#include "engine/tests/properties/for_all.h"
#include "engine/tests/properties/semantics.h"
#include "engine/tests/properties/stress.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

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

/// The costly invariants come late in the search.
class PlantedProofs : public StressTest {
 protected:
  explicit PlantedProofs(long patience = 20) : StressTest(patience) {}

  /// Empty unless the prover fails, or says UNSAT of a formula that has a model.
  std::string wrong_proof(const Case& input, const Config& prover,
                          const SolveOptions& options = {}) {
    const Report proof = run(input, prover, options);
    if (proof.finding == Finding::Fault) return proof.detail + " on\n" + input.text;
    if (proof.finding != Finding::NoModel) return "";
    // Both find deep models, and use no invariant.
    for (const char* finder : {"accelerate", "explore"}) {
      if (finders_.run(input, {finder}, {}).finding == Finding::Model) {
        return fmt::format("{} says '{}', but {} finds a model of\n{}", prover.name(), proof.detail,
                           finder, input.text);
      }
    }
    return "";
  }

 private:
  Runner finders_;
};

TEST_F(PlantedProofs, MutantsOfHardProofsKeepTheirModels) {
  const std::vector<std::string> formulas = hard_proofs();
  ASSERT_GT(formulas.size(), 100U);
  for_all_seeds(20, [&](std::uint64_t seed) {
    Dice dice(seed);
    const Case input{mutated(formulas[dice.roll(formulas.size())], dice), false, 0, seed};
    return wrong_proof(input, dice.roll(2) == 0 ? Config{"induction"} : draw_config(dice));
  });
  expect_reached("rule: induction: N-induction with a proved invariant");
}

/// A row of rules.tsv, which has one for each reason that a strategy can give for UNSAT. With the
/// goal in place of the @, the configuration gives that reason for the formula.
struct RuleExample {
  std::string config;
  std::string reason;
  std::string formula;
  std::string goal;

  Case with_goal(const std::string& text, std::uint64_t seed) const {
    return {std::string(formula).replace(formula.find('@'), 1, text), false, 0, seed};
  }
};

std::vector<RuleExample> rule_examples() {
  std::ifstream file(source_dir() + "/engine/tests/properties/rules.tsv");
  std::vector<RuleExample> examples;
  RuleExample row;
  std::getline(file, row.config);
  while (std::getline(file, row.config, '\t') && std::getline(file, row.reason, '\t') &&
         std::getline(file, row.formula, '\t') && std::getline(file, row.goal))
    examples.push_back(row);
  return examples;
}

class PlantedRules : public PlantedProofs {
 protected:
  PlantedRules() : PlantedProofs(100) {}

  /// A formula that holds just in the last state of some run of the example's system. The run is
  /// longer than `steps` where the system allows it. Empty if none was found.
  std::string end_of_a_run(const RuleExample& example, std::size_t steps, Dice& dice) {
    Case input;
    Report report;
    for (;; steps /= 2) {
      input = example.with_goal(fmt::format("X[{}] True", steps), 0);
      report = drawer_.run(input, {"doubling"}, {});
      if (report.finding == Finding::Model && !report.detail.empty()) break;
      if (steps == 0) return "";
    }
    Problem problem = input.problem();
    Witness last = read_witness(report.detail, "witness", problem);
    ++reached_[last.length > deepest_rule ? "planted runs longer than any rule waits"
                                          : "other planted runs"];
    last.length = 1;
    for (auto& [variable, values] : last.variables) values = std::vector<Value>{values.back()};
    return print(describe(problem, last, dice));
  }

  /// By this depth, `induction` has tried every kind of invariant, and by twice this, again.
  static constexpr std::size_t deepest_rule = 25;

 private:
  Runner drawer_{5};
};

// Each case changes a number of an example, which mostly leaves it to the same rule. Then it adds a
// state that the system does reach to the goal, so that an invariant that is too strong is exposed.
TEST_F(PlantedRules, EachRuleSparesTheStatesThatAreReached) {
  std::vector<RuleExample> examples = rule_examples();
  ASSERT_GT(examples.size(), 30U);
  std::erase_if(examples, [chosen = chosen_configs()](const RuleExample& example) {
    return std::ranges::none_of(
        chosen, [&](const Config& config) { return example.config.starts_with(config.name()); });
  });
  if (examples.empty()) GTEST_SKIP() << "no configuration that was chosen has an example";
  for (const RuleExample& example : examples)
    reached_[rule_name(parse_config(example.config), example.reason)] = 0;
  for_all_seeds(12, [&](std::uint64_t seed) {
    Dice dice(seed);
    RuleExample example = examples[dice.roll(examples.size())];
    std::string& changed = dice.roll(2) == 0 ? example.formula : example.goal;
    changed = mutated(changed, dice);
    const Config prover = parse_config(example.config);
    SolveOptions options;
    if (prover.strategy == "induction") options.bound = 2 * deepest_rule;
    std::string fault = wrong_proof(example.with_goal(example.goal, seed), prover, options);
    if (!fault.empty()) return fault;

    const std::string state = end_of_a_run(example, deepest_rule + dice.roll(8), dice);
    if (state.empty()) return std::string();
    const Case planted = example.with_goal(fmt::format("({}) | ({})", example.goal, state), seed);
    const Report report = run(planted, prover);
    if (report.finding != Finding::NoModel && report.finding != Finding::Fault)
      return std::string();
    return fmt::format("{} says '{}', but there is a model of\n{}", prover.name(), report.detail,
                       planted.text);
  });
  expect_reached("rule: induction");
  expect_reached("planted runs longer");
}

}  // namespace
}  // namespace ltlrace::test
