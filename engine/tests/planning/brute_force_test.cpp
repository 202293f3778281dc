// Grounding and the searches, against the validator on every short sequence of steps.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <future>

#include "engine/actions/plan.h"
#include "engine/formats/pddl/plans.h"
#include "engine/logic/features.h"
#include "engine/tests/planning/tasks.h"

namespace ltlrace::test {
namespace {

constexpr std::size_t most_steps = 4;

std::uint32_t task_count(std::uint32_t usual) {
  const char* scale = std::getenv("LTLRACE_PLANNING_SCALE");
  return usual * (scale != nullptr ? static_cast<std::uint32_t>(std::stoul(scale)) : 1);
}

struct Sequence {
  std::string text;
  std::size_t length = 0;
  bool executable = true;
  bool valid = false;
};

/// By length. None goes on after a step that fails.
std::vector<Sequence> sequences_of(const RandomTask& task, const Input& input,
                                   std::size_t longest) {
  std::vector<Sequence> all(1);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::string failure = validate_plan(input, all[i].text).failure;
    all[i].valid = failure.empty();
    all[i].executable = !failure.starts_with("step ");
    const bool doomed = !all[i].executable || failure.find(" fails in state ") != std::string::npos;
    if (doomed || all[i].length == longest) continue;
    for (const std::string& step : task.steps)
      all.push_back({all[i].text + step, all[i].length + 1});
  }
  return all;
}

bool is_model(Input& input, const std::string& plan) {
  const Witness run = witness_of_valid_plan(input, Source("plan", plan));
  return check(input.problem, run).status == CheckStatus::Accepted;
}

std::optional<std::size_t> shortest_plan(const RandomTask& task) {
  Input input = read_task(task.text, task.property);
  for (const Sequence& sequence : sequences_of(task, input, most_steps)) {
    if (sequence.valid && (!task.property || is_model(input, sequence.text)))
      return sequence.length;
  }
  return std::nullopt;
}

/// A plan that the evaluator or the validator rejects makes this throw.
Answer answer_to(const RandomTask& task, const std::string& config, const SolveOptions& options) {
  Input input = read_task(task.text, task.property);
  Answer answer = solve(input.problem, parse_config(config), options);
  if (answer.witness) validated_plan(input, *answer.witness);
  return answer;
}

TEST(Grounding, HasJustThePlansOfTheTextAsItsModels) {
  std::size_t accepted = 0;
  std::size_t rejected = 0;
  for (std::uint32_t seed = 0; seed < task_count(600); ++seed) {
    const RandomTask task = random_task(seed);
    Input input = read_task(task.text);
    const auto is_grounded = [&](const std::string& text) {
      const std::size_t start = text.rfind('(') + 1;
      const std::string name = text.substr(start, text.size() - start - 2);
      return std::ranges::count(input.problem.actions->actions, name, &Action::name) > 0;
    };
    for (const Sequence& sequence : sequences_of(task, input, 3)) {
      if (!sequence.executable && !is_grounded(sequence.text)) continue;
      ASSERT_EQ(is_model(input, sequence.text), sequence.valid) << task.text << sequence.text;
      ++(sequence.valid ? accepted : rejected);
    }
  }
  EXPECT_GT(accepted, 1000U);
  EXPECT_GT(rejected, 1000U);
}

class UnderABound : public testing::TestWithParam<std::pair<const char*, std::uint32_t>> {};
INSTANTIATE_TEST_SUITE_P(Searches, UnderABound,
                         testing::Values(std::pair("heuristic/z3", 1500U),
                                         std::pair("patterns/z3", 500U),
                                         std::pair("doubling/z3", 150U)),
                         [](const auto& info) {
                           const std::string config = info.param.first;
                           return config.substr(0, config.find('/'));
                         });

TEST_P(UnderABound, FindsAPlanIfAndOnlyIfThereIsOne) {
  const auto [config, tasks] = GetParam();
  const bool uses_solver = std::string_view(config) != "heuristic/z3";
  std::size_t longer = 0;
  for (std::uint32_t seed = 0; seed < task_count(tasks); ++seed) {
    const RandomTask task = random_task(seed);
    // A solver need not settle those.
    if (uses_solver && features_of(read_task(task.text).problem.formula).nonlinear) continue;
    SCOPED_TRACE(task.text + task.property.value_or(""));
    const std::optional<std::size_t> shortest = shortest_plan(task);
    if (shortest) ASSERT_EQ(answer_to(task, config, {shortest}).verdict, Verdict::Sat);
    if (shortest == 0U) continue;
    longer += shortest > 1U ? 1 : 0;
    const Answer none = answer_to(task, config, {shortest ? *shortest - 1 : most_steps});
    ASSERT_NE(none.verdict, Verdict::Sat);
    ASSERT_TRUE(!shortest || none.verdict != Verdict::Unsat);
  }
  EXPECT_GT(longer, 0U);
}

TEST(Searches, WithoutABoundNeverDenyAPlan) {
  std::size_t proofs = 0;
  for (std::uint32_t seed = 0; seed < task_count(700); ++seed) {
    const RandomTask task = random_task(seed);
    SCOPED_TRACE(task.text + task.property.value_or(""));
    const bool has_plan = shortest_plan(task).has_value();
    if (has_plan && !features_of(read_task(task.text).problem.formula).nonlinear)
      ASSERT_EQ(answer_to(task, "patterns/z3", {}).verdict, Verdict::Sat);
    // Without a plan, the states may be endless.
    std::stop_source source;
    auto answer = std::async(std::launch::async, [&] {
      return answer_to(task, "heuristic/z3", {.stop = source.get_token()});
    });
    if (!has_plan && answer.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready)
      source.request_stop();
    const Answer found = answer.get();
    ASSERT_TRUE(!has_plan || found.verdict == Verdict::Sat) << found.detail;
    proofs += found.verdict == Verdict::Unsat ? 1 : 0;
  }
  EXPECT_GT(proofs, 0U);
}

}  // namespace
}  // namespace ltlrace::test
