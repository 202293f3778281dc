#include "portfolio/plan.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace ltlrace::portfolio {
namespace {

/// The most promising first.
constexpr std::array<std::string_view, 6> ranking = {
    "propagate/z3", "accelerate/z3", "induction/z3", "doubling/cvc5", "horn/z3", "doubling/z3"};

constexpr std::chrono::milliseconds stage{100};

}  // namespace

// One member for each core starts at once. The rest join one by one, at a lower priority.
Plan default_plan(const Features& features, std::size_t cores) {
  const std::vector<Config> configs = all_configs();
  Plan plan;
  for (const std::string_view name : ranking) {
    const auto config = std::ranges::find(configs, name, &Config::name);
    if (config == configs.end() || (config->strategy == "horn" && features.quantifiers)) continue;
    const int turn = plan.size() < cores ? 0 : static_cast<int>(plan.size() - cores + 1);
    plan.push_back({*config, stage * turn, turn == 0 ? 0 : 3});
  }
  if (plan.empty()) plan.push_back({configs.at(0)});
  return plan;
}

}  // namespace ltlrace::portfolio
