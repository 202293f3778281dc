#include "results/analysis/score.h"

#include <fmt/format.h>

#include <algorithm>

#include "results/analysis/table.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

void add_column(Table& table, const std::vector<Score>& scores, const char* title, Status status) {
  table.header.emplace_back(title);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    table.rows[i].push_back(std::to_string(scores[i].count(status)));
  }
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
  score->par2_total += par2(record);
  const Status status = is_wrong(record) ? Status::Wrong : record.status;
  if (!solved(status)) {
    ++score->unsolved[status];
    return;
  }
  ++score->solved;
  if (!record.winner.empty() && record.winner != record.config) ++score->wins[record.winner];
}

std::uint64_t Scoreboard::count(Status status) const {
  std::uint64_t total = 0;
  for (const Score& score : scores_) total += score.count(status);
  return total;
}

std::string Scoreboard::table() const {
  std::vector<Score> ranked = scores_;
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Score& a, const Score& b) { return a.par2() < b.par2(); });
  Table table{{"config", "runs", "solved", "PAR-2 (s)"}};
  std::string footer;
  for (const Score& score : ranked) {
    table.rows.push_back({score.config, std::to_string(score.runs), std::to_string(score.solved),
                          fmt::format("{:.3f}", score.par2())});
    if (!score.wins.empty()) footer += winners_line(score);
  }
  add_column(table, ranked, "timeouts", Status::Timeout);
  for (const auto& [title, status] : {std::pair{"unknown", Status::Unknown},
                                      {"memouts", Status::Memout},
                                      {"errors", Status::Error},
                                      {"skipped", Status::Skipped},
                                      {"WRONG", Status::Wrong}}) {
    if (count(status) > 0) add_column(table, ranked, title, status);
  }
  for (const std::string& warning : setups_.warnings()) {
    footer += "Warning: the table pools unlike runs, as " + one_line(warning) + ".\n";
  }
  return to_text(table) + (footer.empty() ? "" : '\n' + footer);
}

}  // namespace ltlrace::results
