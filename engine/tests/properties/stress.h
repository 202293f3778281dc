// The base of the tests that scripts/stress runs. Each prints what its cases have reached.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/tests/properties/runner.h"

namespace ltlrace::test {

class StressTest : public testing::Test {
 protected:
  /// A run may take `patience` times the usual CPU time.
  explicit StressTest(long patience = 1);

  void SetUp() override;
  void TearDown() override;

  /// One that can say UNSAT of a deep system, at times with one of its options changed.
  Config draw_config(Dice& dice) const;
  /// Counts the run, and the rule by which it says UNSAT.
  Report run(const Case& input, const Config& config, const SolveOptions& options = {});
  /// Something whose name starts with `what`. A test that is narrowed or resized need not reach it.
  void expect_reached(const std::string& what) const;

  Runner runner_;
  std::map<std::string, int> reached_;

 private:
  /// Writes that formula to $LTLRACE_FAILURE.ltlfmt, and its flags for `reduce` to
  /// $LTLRACE_FAILURE.flags.
  void save_suspect() const;

  std::vector<Config> provers_;
  /// The last run that had a fault or said UNSAT.
  std::optional<std::pair<Case, Config>> suspect_;
};

/// The name under which an UNSAT is counted: the strategy and its reason, with N for each figure.
std::string rule_name(const Config& config, const std::string& reason);

}  // namespace ltlrace::test
