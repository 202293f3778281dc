// There are more members than cores. The most promising get a core each, at once, and the rest join
// one by one. For a while the first few have a higher priority. From then on all but two share
// alike, so that six members on two cores each get at least a fifth of a core.
#include "portfolio/race/plan.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace ltlrace::portfolio {
namespace {

using std::chrono::milliseconds;

/// The searches for a model that win soonest, and one for a proof.
constexpr std::size_t least_favoured = 4;
constexpr int shared_priority = 8;
/// Half the share.
constexpr int late_priority = 11;
constexpr milliseconds longest_head_start{2000};
constexpr milliseconds first_stage{20};

/// The most promising first. `doubling` is left out: it is seldom more than twice as fast as
/// `propagate`, which a further member would cost the race. So is `horn`, since `locations` gives
/// Spacer a better form of the same clauses.
std::vector<std::string_view> ranking(const Features& features) {
  if (features.propositional()) return {"pdr/cadical", "propagate/z3"};
  if (!features.shifts) return {"propagate/z3", "induction/z3", "pdr/z3", "propagate/cvc5"};
  if (features.quantifiers || features.functions || features.sorts) {
    return {"propagate/z3", "explore/z3", "induction/z3", "pdr/z3", "propagate/cvc5"};
  }
  if (features.nonlinear) {
    return {"propagate/z3", "explore/z3", "accelerate/z3",
            "induction/z3", "pdr/z3",     "propagate/cvc5"};
  }
  return {"propagate/z3", "explore/z3", "accelerate/z3", "induction/z3",
          "locations/z3", "blocks/z3",  "pdr/z3"};
}

/// These seldom win once their head start is over.
bool wins_early(std::string_view name) { return name == "explore/z3" || name == "accelerate/z3"; }

}  // namespace

Plan default_plan(const Features& features, std::size_t cores, std::optional<Seconds> limit) {
  milliseconds head_start = longest_head_start;
  if (limit) head_start = std::min(head_start, std::chrono::round<milliseconds>(*limit / 10));
  Plan plan;
  milliseconds delay = first_stage;
  std::vector<std::string_view> names = ranking(features);
  if (features.quantifiers && features.functions) names.insert(names.begin() + 2, "synthesis/z3");
  for (const std::string_view name : names) {
    Member member{parse_config(name)};
    if (plan.size() >= cores) member.delay = std::min(std::exchange(delay, 2 * delay), head_start);
    if (plan.size() < std::max(cores, least_favoured)) {
      member.demotion =
          Demotion{head_start - member.delay, wins_early(name) ? late_priority : shared_priority};
    } else {
      member.nice = shared_priority;
    }
    plan.push_back(std::move(member));
  }
  return plan;
}

}  // namespace ltlrace::portfolio
