#include "benchmarks/track/blame.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

std::string title_of(const TrackedCommit& tracked) {
  return fmt::format("{} {}", results::short_hash(tracked.commit.hash), tracked.commit.subject);
}

const results::Step* first_regression(const TrackResult& result) {
  const auto found = std::ranges::find_if(
      result.steps, [](const results::Step& step) { return fails(step.change); });
  return found != result.steps.end() ? &*found : nullptr;
}

std::size_t measured_commits(const TrackResult& result) {
  return static_cast<std::size_t>(std::ranges::count_if(result.commits, &TrackedCommit::measured));
}

std::set<std::size_t> commits_in_doubt(const TrackResult& result) {
  std::set<std::size_t> commits;
  for (const results::Step& step : result.steps) {
    if (step.change == results::Change::CannotTell) commits.insert(step.version);
  }
  return commits;
}

std::string table_of_steps(const TrackResult& result) {
  results::Table table = {{"commit", "change", "instance", "config", "why"}, 5};
  for (const results::Step& step : result.steps) {
    table.rows.push_back({results::short_hash(result.commits[step.version].commit.hash),
                          std::string(name(step.change)), step.instance, step.config, step.reason});
  }
  return table.rows.empty() ? "" : results::to_text(table);
}

std::string at_start(const std::vector<std::string>& runs, std::string_view what) {
  if (runs.empty()) return "";
  return one_line(fmt::format("Already at the first commit, runs {} ({}), such as {}", what,
                              runs.size(), runs.front())) +
         '\n';
}

std::string blame(const results::Step& first, const TrackResult& result) {
  std::string text =
      fmt::format("first bad commit: {}\n    {}\n", result.commits[first.version].commit.hash,
                  result.commits[first.version].commit.subject);
  std::size_t cleared = first.last_unchanged;
  for (const results::Step& step : result.steps) {
    if (step.version == first.version && fails(step.change))
      cleared = std::min(cleared, step.last_unchanged);
  }
  if (cleared + 1 < first.version) text += "Or else one before it that could not be judged:\n";
  for (std::size_t commit = cleared + 1; commit < first.version; ++commit)
    text += fmt::format("    {}\n", title_of(result.commits[commit]));
  return text;
}

std::string conclusion(const TrackResult& result) {
  if (const results::Step* first = first_regression(result)) return blame(*first, result);
  const std::size_t measured = measured_commits(result);
  const std::string scope =
      measured == result.commits.size()
          ? counted(measured, "commit")
          : fmt::format("the {} of {} commits that were measured", measured, result.commits.size());
  if (const std::size_t doubts = commits_in_doubt(result).size()) {
    return fmt::format("CANNOT TELL for {}. No regression is confirmed in {}.\n",
                       counted(doubts, "commit"), scope);
  }
  if (!result.errors_at_start.empty())
    return fmt::format("CANNOT TELL for the runs that never worked. No regression in {}.\n", scope);
  if (measured < 2) return "CANNOT TELL, since only one commit was measured.\n";
  if (!result.commits.back().measured)
    return fmt::format("CANNOT TELL for the newest commit. No regression in {}.\n", scope);
  return fmt::format("No regression in {}.\n", scope);
}

}  // namespace

results::Outcome outcome_of(const TrackResult& result) {
  if (first_regression(result) != nullptr || !result.wrong_at_start.empty())
    return results::Outcome::Fail;
  const bool decided = commits_in_doubt(result).empty() && result.commits.back().measured &&
                       measured_commits(result) > 1 && result.errors_at_start.empty();
  return decided ? results::Outcome::Pass : results::Outcome::CannotTell;
}

std::string to_text(const TrackResult& result) {
  std::string text = table_of_steps(result);
  for (const TrackedCommit& tracked : result.commits) {
    if (!tracked.measured && !tracked.failure.empty())
      text += fmt::format("Stepped over {}: {}\n", title_of(tracked), tracked.failure);
  }
  return text + at_start(result.wrong_at_start, "are WRONG or disputed") +
         at_start(result.errors_at_start, "end in an error") + conclusion(result);
}

}  // namespace ltlrace::benchmarks
