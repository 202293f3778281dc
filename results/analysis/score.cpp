#include "results/analysis/score.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

/// Leaves out a column of zeros, unless it is `always` there.
template <typename CountOf>
void add_column(Table& table, const std::vector<Score>& scores, const char* title, CountOf count_of,
                bool always = false) {
  if (!always && std::ranges::none_of(scores, count_of)) return;
  table.header.emplace_back(title);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    table.rows[i].push_back(std::to_string(std::invoke(count_of, scores[i])));
  }
}

template <typename CountOf>
std::uint64_t total_of(const std::vector<Score>& scores, CountOf count_of) {
  std::uint64_t total = 0;
  for (const Score& score : scores) total += std::invoke(count_of, score);
  return total;
}

auto runs_with(Status status) {
  return [status](const Score& score) { return score.count(status); };
}

std::string winners_line(const Score& score) {
  std::vector<std::pair<std::string, std::uint64_t>> wins(score.wins.begin(), score.wins.end());
  std::stable_sort(wins.begin(), wins.end(), [](auto& a, auto& b) { return a.second > b.second; });
  std::string list;
  for (const auto& [member, count] : wins) {
    list += fmt::format("{}{} {}", list.empty() ? "" : ", ", member, count);
  }
  return one_line(fmt::format("Races won in {}: {}", score.config, list)) + '\n';
}

}  // namespace

std::uint64_t Score::count(Status status) const {
  const auto found = unsolved.find(status);
  return found == unsolved.end() ? 0 : found->second;
}

void Scoreboard::add(const Record& record) {
  auto score = std::find_if(scores_.begin(), scores_.end(),
                            [&](const Score& known) { return known.config == record.config; });
  if (score == scores_.end()) score = scores_.insert(score, Score{record.config});
  setups_.add(record);
  ++score->runs;
  verdicts_.add(record);
  if (const auto fault = fault_of(record)) {
    ++score->faults;
    if (first_fault_.empty()) first_fault_ = one_line(run_label(record) + ": " + *fault);
  }
  if (!solved(record.status) || is_wrong(record)) {
    score->par2_total += par2(record);
    ++score->unsolved[is_wrong(record) ? Status::Wrong : record.status];
    return;
  }
  Tally& tally = claims_[{static_cast<std::size_t>(score - scores_.begin()), record.instance,
                          record.digest, record.status, record.winner}];
  const double seconds = record.wall_s.value_or(0);
  ++tally.runs;
  tally.seconds += seconds;
  tally.penalty += 2 * record.timeout_s.value_or(seconds);
}

std::vector<Score> Scoreboard::scores() const {
  std::vector<Score> scores = scores_;
  for (const auto& [claim, tally] : claims_) {
    Record run;
    std::size_t position = 0;
    std::tie(position, run.instance, run.digest, run.status, run.winner) = claim;
    verdicts_.judge(run);
    Score& score = scores[position];
    score.par2_total += is_right(run) ? tally.seconds : tally.penalty;
    if (!is_right(run)) {
      (is_wrong(run) ? score.unsolved[Status::Wrong] : score.disputed) += tally.runs;
      continue;
    }
    score.solved += tally.runs;
    if (!run.winner.empty() && run.winner != score.config) score.wins[run.winner] += tally.runs;
  }
  return scores;
}

std::uint64_t Scoreboard::count(Status status) const {
  return total_of(scores(), runs_with(status));
}

std::vector<std::string> Scoreboard::alarms() const {
  const std::vector<Score> all = scores();
  std::vector<std::string> lines;
  const auto alarm = [&](auto count_of, const std::string& what) {
    if (const std::uint64_t runs = total_of(all, count_of))
      lines.push_back(counted(runs, "run") + ' ' + what);
  };
  alarm(runs_with(Status::Wrong), "gave a WRONG verdict: see the detail column.");
  alarm(&Score::disputed,
        "gave a DISPUTED verdict, which another run contradicts: see the detail column. A checked "
        "witness, or --certify, would settle it.");
  if (lines.empty() && verdicts_.found_contradiction())
    lines.emplace_back("Other rows of the file have a WRONG verdict: see the detail column.");
  alarm(runs_with(Status::Error),
        "ended in an error: see the detail column. To try again, delete those rows and resume.");
  alarm(&Score::faults,
        "had an internal FAULT or a crash in a member. The first is " + first_fault_);
  return lines;
}

std::string Scoreboard::table() const {
  std::vector<Score> ranked = scores();
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Score& a, const Score& b) { return a.par2() < b.par2(); });
  Table table{{"config", "runs", "solved", "PAR-2 (s)"}};
  std::string footer;
  for (const Score& score : ranked) {
    table.rows.push_back({score.config, std::to_string(score.runs), std::to_string(score.solved),
                          fmt::format("{:.3f}", score.par2())});
    if (!score.wins.empty()) footer += winners_line(score);
  }
  add_column(table, ranked, "timeouts", runs_with(Status::Timeout), true);
  for (const auto& [title, status] : {std::pair{"unknown", Status::Unknown},
                                      {"memouts", Status::Memout},
                                      {"errors", Status::Error},
                                      {"skipped", Status::Skipped},
                                      {"WRONG", Status::Wrong}}) {
    add_column(table, ranked, title, runs_with(status));
  }
  add_column(table, ranked, "DISPUTED", &Score::disputed);
  add_column(table, ranked, "FAULTS", &Score::faults);
  for (const std::string& warning : setups_.warnings()) {
    footer += "Warning: the table pools unlike runs, as " + one_line(warning) + ".\n";
  }
  return to_text(table) + (footer.empty() ? "" : '\n' + footer);
}

}  // namespace ltlrace::results
