#include "results/analysis/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "results/analysis/judge.h"
#include "results/analysis/statistics.h"
#include "results/file/error.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// A hair under 5%: three runs against three can reach exactly that, and are too few to trust.
constexpr double significance_level = 0.05 - 1e-9;

// One instance and configuration, in both files.
struct Case {
  Finding finding;
  Sample before = {};
  Sample after = {};
  /// Both were solved, so their costs are to be compared.
  bool open = false;
  /// Some signal was able to show a regression.
  bool covered = false;

  /// The worst ruling stands, and of equal ones the first that gives a reason.
  void rule(const Ruling& ruling) {
    if (ruling.change > finding.change) return;
    if (ruling.change == finding.change && !finding.reason.empty()) return;
    finding.change = ruling.change;
    finding.reason = ruling.reason;
  }
};

std::vector<Case> pair_up(const ResultFile& before, const ResultFile& after) {
  std::vector<Case> cases;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> index;
  const auto case_of = [&](const Record& run) -> Case& {
    const auto [entry, is_new] = index.try_emplace({run.instance, run.config}, cases.size());
    if (is_new) cases.push_back({Finding{run.instance, run.config}});
    return cases[entry->second];
  };
  for (const Record& run : before.records) case_of(run).before.add(run);
  for (const Record& run : after.records) case_of(run).after.add(run);
  return cases;
}

std::optional<std::uint64_t> least_effort(const Sample& sample) {
  const auto efforts = sample.efforts();
  return efforts.empty() ? std::nullopt : std::optional(efforts.front());
}

std::vector<double> adjusted_rank_tests(const std::vector<Case*>& cases, Sample Case::*from,
                                        Sample Case::*to) {
  std::vector<double> p_values;
  p_values.reserve(cases.size());
  for (const Case* c : cases) {
    p_values.push_back(rank_test((c->*from).times_at_most(), (c->*to).times_at_least()));
  }
  return adjust_p_values(p_values);
}

double best_p_value(const Case& c) {
  return least_p_value(c.before.times_at_least().size(), c.after.times_at_least().size());
}

std::size_t repetitions_needed(std::size_t tests) {
  std::size_t repetitions = 1;
  while (least_p_value(repetitions, repetitions) * double(tests) > significance_level)
    ++repetitions;
  return repetitions;
}

class Gate {
 public:
  Gate(const ResultFile& before, const ResultFile& after, const CompareOptions& options)
      : options_(options), cases_(pair_up(before, after)) {}

  Comparison run() {
    for (Case& c : cases_) check_answers(c);
    check_agreement();
    if (options_.use_effort) check_efforts();
    if (options_.use_time) check_times();
    return conclude();
  }

 private:
  void check_answers(Case& c) const {
    c.finding.old_time = c.before.median_time();
    c.finding.new_time = c.after.median_time();
    c.finding.old_effort = least_effort(c.before);
    c.finding.new_effort = least_effort(c.after);
    const auto ruling = judge_answers(c.before, c.after, options_);
    if (ruling) c.rule(*ruling);
    c.open = !ruling;
  }

  // Where no verdict is known, only another configuration can show one to be wrong.
  void check_agreement() {
    std::map<std::pair<std::string_view, std::string_view>, const Record*> first_verdicts;
    for (Case& c : cases_) {
      const Record* run = c.after.with_verdict();
      if (run == nullptr) continue;
      const Record& first =
          *first_verdicts.try_emplace({run->instance, run->digest}, run).first->second;
      if (first.status == run->status) continue;
      c.rule({Change::Wrong, fmt::format("{}, but {} says {}", name(run->status), first.config,
                                         name(first.status))});
    }
  }

  void check_efforts() {
    for (Case& c : cases_) {
      if (!c.open || note_obstacle("effort", effort_obstacle(c.before, c.after))) continue;
      c.covered = true;
      c.rule(judge_effort(c.before, c.after, options_));
    }
  }

  void check_times() {
    const std::vector<Case*> timed = cases_to_time();
    const auto slower = adjusted_rank_tests(timed, &Case::before, &Case::after);
    const auto faster = adjusted_rank_tests(timed, &Case::after, &Case::before);
    for (std::size_t i = 0; i < timed.size(); ++i) {
      Case& c = *timed[i];
      c.finding.p_value = slower[i];
      c.covered |= best_p_value(c) <= significance_level;
      c.rule(judge_time(c, slower[i], faster[i], timed.size()));
      note_obstacle("time", lack_of_repetitions(c, timed.size()));
    }
  }

  // Cases that stay under the floor can never fail, so they are not counted among the tests.
  std::vector<Case*> cases_to_time() {
    std::vector<Case*> timed;
    for (Case& c : cases_) {
      if (!c.open || note_obstacle("time", time_obstacle(c.before, c.after, options_))) continue;
      if (std::max(c.finding.old_time->seconds, c.finding.new_time->seconds) > options_.floor_s) {
        timed.push_back(&c);
      } else {
        c.covered = true;
      }
    }
    return timed;
  }

  Ruling judge_time(const Case& c, double p_slower, double p_faster, std::size_t tests) const {
    const MedianTime was = *c.finding.old_time;
    const MedianTime is = *c.finding.new_time;
    const std::string change = fmt::format("time {}{}", percent_change(was.seconds, is.seconds),
                                           was.is_bound || is.is_bound ? " or beyond" : "");
    if (is_much_slower(c.after, c.before, options_) && p_faster <= significance_level) {
      if (is_machine_to_blame(c.after, c.before, options_)) return {};
      return {Change::Faster, change};
    }
    if (!is_much_slower(c.before, c.after, options_)) return {};
    if (is_machine_to_blame(c.before, c.after, options_)) {
      return {Change::CannotTell, change + ", but the machine was slower"};
    }
    if (p_slower <= significance_level) {
      return {Change::Slower, fmt::format("{}, p = {:.2g}", change, p_slower)};
    }
    return {Change::CannotTell,
            lack_of_repetitions(c, tests)
                ? change + ", on too few repetitions"
                : fmt::format("{}, within the noise (p = {:.2g})", change, p_slower)};
  }

  static std::optional<std::string> lack_of_repetitions(const Case& c, std::size_t tests) {
    if (best_p_value(c) * double(tests) <= significance_level) return std::nullopt;
    return fmt::format(
        "too few repetitions{}; run both with --repeat {}",
        best_p_value(c) <= significance_level ? ", unless several slow down together" : "",
        repetitions_needed(tests));
  }

  /// Returns whether there is one.
  bool note_obstacle(std::string_view signal, const std::optional<std::string>& obstacle) {
    if (obstacle) ++obstacles_[{signal, *obstacle}];
    return obstacle.has_value();
  }

  Comparison conclude() {
    Comparison comparison;
    for (Case& c : cases_) {
      if (c.open && !c.covered) c.rule({Change::CannotTell, "no signal can judge it"});
      comparison.findings.push_back(std::move(c.finding));
    }
    std::stable_sort(comparison.findings.begin(), comparison.findings.end(),
                     [](const Finding& a, const Finding& b) { return a.change < b.change; });
    const Change worst = comparison.findings.front().change;
    if (worst == Change::CannotTell) comparison.outcome = Outcome::CannotTell;
    if (fails(worst)) comparison.outcome = Outcome::Fail;
    for (const auto& [obstacle, count] : obstacles_) {
      comparison.notes.push_back(fmt::format("Cannot tell from {} in {}: {}.", obstacle.first,
                                             counted(count, "case"), obstacle.second));
    }
    return comparison;
  }

  const CompareOptions& options_;
  std::vector<Case> cases_;
  std::map<std::pair<std::string_view, std::string>, std::size_t> obstacles_;
};

}  // namespace

std::string_view name(Change change) {
  constexpr std::array change_names = {"wrong",  "missing",     "lost",   "more effort",
                                       "slower", "cannot tell", "gained", "less effort",
                                       "faster", "added",       "same"};
  return change_names.at(static_cast<std::size_t>(change));
}

std::string_view name(Outcome outcome) {
  constexpr std::array change_names = {"pass", "cannot tell", "fail"};
  return change_names.at(static_cast<std::size_t>(outcome));
}

Comparison compare(const ResultFile& before, const ResultFile& after,
                   const CompareOptions& options) {
  if (before.records.empty()) throw Error(before.path + ": it holds no runs to compare with");
  Comparison comparison = Gate(before, after, options).run();
  for (const ResultFile* file : {&before, &after}) {
    for (const std::string& warning : warnings_of(*file)) comparison.notes.push_back(warning + '.');
  }
  return comparison;
}

}  // namespace ltlrace::results
