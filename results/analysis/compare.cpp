#include "results/analysis/compare.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "results/analysis/judge.h"
#include "results/analysis/statistics.h"
#include "results/file/error.h"
#include "results/file/setup.h"
#include "results/file/verdicts.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

// Just under 5%: three runs against three can reach exactly that, and are too few to trust.
constexpr double significance_level = 0.05 - 1e-9;

// One instance and configuration, in both files.
struct Case {
  Finding finding;
  Sample before = {};
  Sample after = {};
  /// Both sides were solved, each under one set-up.
  bool costs_comparable = false;
  /// Some signal was able to show a regression.
  bool has_signal = false;
  /// Effort was recorded on both sides, but by different solver versions.
  bool other_solver = false;

  /// The worst assessment stands, and of equal ones the first that gives a reason.
  void assess(const Assessment& assessment) {
    if (assessment.change > finding.change) return;
    if (assessment.change == finding.change && !finding.reason.empty()) return;
    finding.change = assessment.change;
    finding.reason = assessment.reason;
  }
};

std::vector<Case> pair_up(const ResultFile& before, const ResultFile& after) {
  std::vector<Case> cases;
  std::map<std::pair<std::string_view, std::string>, std::size_t> index;
  const auto case_of = [&](const Record& run) -> Case& {
    const auto [entry, is_new] =
        index.try_emplace({run.instance, with_sorted_options(run.config)}, cases.size());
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

std::optional<double> median_peak(const Sample& sample) {
  const std::vector<double> peaks = sample.peaks();
  return peaks.empty() ? std::nullopt : std::optional(median(peaks));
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

void add_ratio(std::vector<double>& ratios, double before, double after) {
  if (before > 0 && after > 0) ratios.push_back(after / before);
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
    check_trust();
    if (options_.use_effort) check_efforts();
    if (options_.use_time) check_times();
    if (options_.memory_threshold) check_memory();
    return conclude();
  }

 private:
  void check_answers(Case& c) {
    c.finding.old_time = c.before.median_time();
    c.finding.new_time = c.after.median_time();
    c.finding.old_effort = least_effort(c.before);
    c.finding.new_effort = least_effort(c.after);
    c.finding.old_peak_mb = median_peak(c.before);
    c.finding.new_peak_mb = median_peak(c.after);
    const auto assessment = judge_answers(c.before, c.after, options_);
    if (assessment) c.assess(*assessment);
    const auto mixture = judge_mixture(c.before, c.after);
    if (mixture) c.assess(*mixture);
    c.costs_comparable = !assessment && !mixture;
    for (const std::string& note : setup_notes(c.before, c.after)) ++setup_notes_[note];
  }

  // Where no verdict is known, only another run can show one to be wrong. A fault fails even if
  // the old file has it too.
  void check_trust() {
    VerdictCheck verdicts;
    for (const Case& c : cases_) {
      for (const Record* run : c.after.runs()) verdicts.add(*run);
    }
    for (Case& c : cases_) {
      for (const Record* run : c.after.runs()) {
        if (const auto why = verdicts.objection(*run)) c.assess({Change::Wrong, *why});
        if (const auto fault = fault_of(*run)) c.assess({Change::Fault, *fault});
      }
    }
  }

  void check_efforts() {
    for (Case& c : cases_) {
      if (!c.costs_comparable) continue;
      if (c.before.efforts().empty() || c.after.efforts().empty()) {
        note_unusable("effort", "none is recorded, as for races and outside solvers");
        continue;
      }
      const std::string& was = c.before.with_verdict()->solver_version;
      const std::string& is = c.after.with_verdict()->solver_version;
      if (was != is && !options_.any_solver) {
        c.other_solver = true;
        comparison_.solver_changes.emplace(was, is);
        continue;
      }
      c.has_signal = true;
      c.assess(judge_effort(c.before, c.after, options_));
      add_ratio(comparison_.effort_ratios, double(c.before.efforts().front()),
                double(c.after.efforts().front()));
    }
  }

  void check_memory() {
    for (Case& c : cases_) {
      if (c.costs_comparable) c.assess(judge_memory(c.before, c.after, options_));
    }
  }

  void check_times() {
    const std::vector<Case*> timed = cases_to_time();
    const auto slower = adjusted_rank_tests(timed, &Case::before, &Case::after);
    const auto faster = adjusted_rank_tests(timed, &Case::after, &Case::before);
    for (std::size_t i = 0; i < timed.size(); ++i) {
      Case& c = *timed[i];
      c.finding.p_value = slower[i];
      c.has_signal |= best_p_value(c) <= significance_level;
      c.assess(judge_time(c, slower[i], faster[i], timed.size()));
      note_unusable("time", lack_of_repetitions(c, timed.size()));
      if (c.finding.old_time->is_bound || c.finding.new_time->is_bound) continue;
      add_ratio(comparison_.time_ratios, c.finding.old_time->seconds, c.finding.new_time->seconds);
    }
  }

  // Cases that stay under the floor can never fail, so they are not counted among the tests.
  std::vector<Case*> cases_to_time() {
    std::vector<Case*> timed;
    for (Case& c : cases_) {
      if (!c.costs_comparable ||
          note_unusable("time", why_times_incomparable(c.before, c.after, options_)))
        continue;
      if (std::max(c.finding.old_time->seconds, c.finding.new_time->seconds) > options_.floor_s) {
        timed.push_back(&c);
      } else {
        c.has_signal = true;
      }
    }
    return timed;
  }

  Assessment judge_time(const Case& c, double p_slower, double p_faster, std::size_t tests) const {
    const MedianTime was = *c.finding.old_time;
    const MedianTime is = *c.finding.new_time;
    const std::string change = fmt::format("time {}{}", percent_change(was.seconds, is.seconds),
                                           was.is_bound || is.is_bound ? " or beyond" : "");
    if (is_much_slower(c.after, c.before, options_) && p_faster <= significance_level) {
      if (is_explained_by_machine(c.after, c.before, options_)) return {};
      return {Change::Faster, change};
    }
    if (!is_much_slower(c.before, c.after, options_)) return {};
    if (is_explained_by_machine(c.before, c.after, options_)) {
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

  /// Counts a case in which the signal is of no use. Returns whether there is a cause.
  bool note_unusable(std::string_view signal, const std::optional<std::string>& cause) {
    if (cause) ++unusable_signals_[{signal, *cause}];
    return cause.has_value();
  }

  Comparison conclude() {
    Comparison comparison = std::move(comparison_);
    for (Case& c : cases_) {
      if (c.costs_comparable && !c.has_signal) {
        c.assess({Change::CannotTell,
                  c.other_solver ? "another solver version" : "no signal can judge it"});
      }
      comparison.findings.push_back(std::move(c.finding));
    }
    std::stable_sort(comparison.findings.begin(), comparison.findings.end(),
                     [](const Finding& a, const Finding& b) { return a.change < b.change; });
    const Change worst = comparison.findings.front().change;
    if (worst == Change::CannotTell) comparison.outcome = Outcome::CannotTell;
    if (fails(worst)) comparison.outcome = Outcome::Fail;
    comparison.compares_memory = options_.memory_threshold.has_value();
    if (!comparison.solver_changes.empty()) comparison.notes.push_back(solver_note());
    for (const auto& [note, count] : setup_notes_) {
      comparison.notes.push_back(fmt::format("In {}, {}.", counted(count, "case"), note));
    }
    for (const auto& [cause, count] : unusable_signals_) {
      comparison.notes.push_back(fmt::format("Cannot tell from {} in {}: {}.", cause.first,
                                             counted(count, "case"), cause.second));
    }
    return comparison;
  }

  std::string solver_note() const {
    const auto count = std::ranges::count_if(cases_, &Case::other_solver);
    return fmt::format(
        "The baseline comes from other solver versions, so effort is not compared in {}: each "
        "version counts it in its own way. Measure the old side again with the new solvers, or "
        "give --any-solver if they are what you compare.",
        counted(std::uint64_t(count), "case"));
  }

  const CompareOptions& options_;
  std::vector<Case> cases_;
  std::map<std::pair<std::string_view, std::string>, std::size_t> unusable_signals_;
  /// How many cases each is about.
  std::map<std::string, std::size_t> setup_notes_;
  Comparison comparison_;
};

}  // namespace

std::string_view name(Change change) {
  constexpr std::array change_names = {
      "wrong",       "fault",  "missing",     "lost",   "more effort", "slower", "more memory",
      "cannot tell", "gained", "less effort", "faster", "less memory", "added",  "same"};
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
