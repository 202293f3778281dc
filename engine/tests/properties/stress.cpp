#include "engine/tests/properties/stress.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <regex>

#include "engine/strategies/options.h"
#include "engine/tests/properties/for_all.h"

namespace ltlrace::test {

StressTest::StressTest(long patience) : runner_(patience), provers_(chosen_variants()) {
  // The two planners say UNSAT only of planning problems, which have tests of their own.
  std::erase_if(provers_, [](const Config& config) {
    return config.strategy == "explore" || config.strategy == "synthesis" ||
           config.strategy == "tree" || config.strategy == "heuristic" ||
           config.strategy == "patterns" || config.backend == Backend::Cadical;
  });
}

void StressTest::SetUp() {
  if (provers_.empty()) GTEST_SKIP() << "no configuration that was chosen proves anything here";
}

void StressTest::TearDown() {
  for (const auto& [what, count] : reached_) fmt::print("reached\t{}\t{}\n", count, what);
  if (HasFailure()) save_suspect();
}

void StressTest::save_suspect() const {
  const char* stem = std::getenv("LTLRACE_FAILURE");
  if (stem == nullptr || !suspect_) return;
  const auto& [input, config] = *suspect_;
  std::ofstream(fmt::format("{}.ltlfmt", stem)) << input.text;
  std::ofstream(fmt::format("{}.flags", stem))
      << "--config=" << config.spelling() << (input.flexible ? "\n--flexible\n" : "\n");
}

Config StressTest::draw_config(Dice& dice) const {
  Config config = provers_.at(dice.roll(provers_.size()));
  const OptionInfo& option = option_table()[dice.roll(option_table().size())];
  if (option.belongs_to(config.strategy) && !option.is_number())
    config.set(std::string(option.name), std::string(option.values[1]));
  return config;
}

Report StressTest::run(const Case& input, const Config& config, const SolveOptions& options) {
  Report report = runner_.run(input, config, options);
  ++reached_["runs"];
  if (report.finding == Finding::Fault || report.finding == Finding::NoModel)
    suspect_.emplace(input, config);
  if (report.finding == Finding::Model)
    ++reached_[report.length > 100 ? "models of over 100 states" : "other models"];
  for (const std::string sort : {"Bits", "Array"}) {
    const bool decided = report.finding == Finding::Model || report.finding == Finding::NoModel;
    if (decided && input.text.find(": " + sort + "[") != std::string::npos)
      ++reached_[fmt::format("over {}: {}", sort,
                             report.finding == Finding::Model ? "models"
                             : options.certify                ? "certificates"
                                                              : "refutations")];
  }
  if (report.finding == Finding::Timeout) ++reached_["runs that were given up"];
  if (report.finding == Finding::NoModel)
    ++reached_[options.certify ? "certificates" : rule_name(config, report.detail)];
  return report;
}

void StressTest::expect_reached(const std::string& what) const {
  if (std::getenv("LTLRACE_CONFIGS") != nullptr || std::getenv("LTLRACE_FORMULAS") != nullptr)
    return;
  EXPECT_THAT(reached_,
              testing::Contains(testing::Pair(testing::StartsWith(what), testing::Gt(0))));
}

std::string rule_name(const Config& config, const std::string& reason) {
  static const std::regex figures("[0-9]+( (clause|state|move)s?)?");
  return "rule: " + config.strategy + ": " + std::regex_replace(reason, figures, "N");
}

}  // namespace ltlrace::test
