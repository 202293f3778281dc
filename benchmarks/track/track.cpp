#include "benchmarks/track/track.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>

#include "benchmarks/run/lanes.h"
#include "benchmarks/track/history_file.h"
#include "results/file/verdicts.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using results::Step;

/// Beside that of the last commit. A step's build is needed when a later commit is in doubt.
constexpr std::size_t most_kept_builds = 6;

class Tracker {
 public:
  Tracker(const TrackOptions& options, const portfolio::Stop& stop, const Observer& observer,
          const std::function<void(const std::string&)>& note)
      : options_(options),
        stop_(stop),
        observer_(observer),
        note_(note),
        repository_(stop),
        commits_(repository_.commits(options.range)),
        file_(options.out, options.if_exists, commits_, tracked_suite(options.build.selection)),
        builds_(repository_, options.build, stop, note) {}

  TrackResult run() {
    if (file_.dropped_partial_row())
      note_("warning: " + options_.out + " ended in a half-written row, which is dropped");
    if (!file_.changed_setup().empty()) {
      note_(fmt::format("warning: {}. The old rows of {} still count; --overwrite measures again",
                        file_.changed_setup(), options_.out));
    }
    if (repository_.is_shallow())
      note_("warning: the clone is shallow, so commits that are tracked later may be out of order");
    // If nothing has ever been measured, the fault may have been this machine's.
    if (file_.rows() > 0) {
      for (const Commit& commit : commits_) builds_.recall_failure(commit);
    }
    try {
      options_.bisect ? bisect() : measure_all();
    } catch (const InputError&) {
      if (!stop_.requested()) throw;  // Otherwise it is that of a git that we have ended.
    }
    return conclude();
  }

 private:
  void measure_all() {
    for (std::size_t commit = 0; commit < commits_.size() && !stop_.requested(); ++commit) {
      if (!file_.is_complete(commit) && measure(commit)) drop_builds(settle_doubts(), commit);
    }
    settle_doubts();
  }

  void bisect() {
    std::size_t first = 0;
    while (first < commits_.size() && !measure(first)) ++first;
    for (std::size_t last = commits_.size() - 1; last > first && !measure(last);) --last;
    for (std::size_t commit = 0; commit < commits_.size(); ++commit) {
      if (!file_.rows_of(commit).empty()) measure(commit);  // Ends what was interrupted.
    }
    while (const auto middle = next_to_bisect(settle_doubts())) measure(*middle);
  }

  /// The middle one of the untried commits that may have caused the earliest step.
  std::optional<std::size_t> next_to_bisect(const std::vector<Step>& steps) const {
    for (const Step& step : steps) {
      if (step.change == results::Change::CannotTell || stop_.requested()) continue;
      std::vector<std::size_t> untried;
      for (std::size_t commit = step.last_unchanged + 1; commit < step.version; ++commit) {
        if (!file_.is_complete(commit) && builds_.failure(commits_[commit]) == nullptr)
          untried.push_back(commit);
      }
      if (!untried.empty()) return untried[untried.size() / 2];
    }
    return std::nullopt;
  }

  void drop_builds(const std::vector<Step>& steps, std::size_t newest) {
    std::set<std::string> kept;
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      if (step->change != results::Change::CannotTell && kept.size() + 1 < most_kept_builds)
        kept.insert(commits_[step->version].hash);
    }
    std::size_t first = 0;
    while (first < newest && file_.rows_of(first).empty()) ++first;
    kept.insert({commits_[first].hash, commits_[newest].hash});
    builds_.keep_only(kept);
  }

  /// Makes the suite's runs that the commit lacks. Returns whether it has them all.
  bool measure(std::size_t commit) {
    if (file_.is_complete(commit)) return true;
    Build* build = builds_.get(commits_[commit]);
    if (build == nullptr) return false;
    note_(fmt::format("Measuring {}, commit {} of {}", label(commit), commit + 1, commits_.size()));
    Experiment experiment(build->suite, *build->context);
    for (const results::Record* row : file_.rows_of(commit)) {
      if (const auto run = experiment.find(*row)) experiment.finish(*run, *row);
    }
    const auto finished = [&](const Run& run, Measurement& measurement) {
      record(commit, *build, run, measurement, "");
    };
    schedule(experiment, *build->context, options_.cores, stop_, {observer_.started, finished});
    if (!stop_.requested() && !file_.is_complete(commit))
      throw InputError("the suite's instances have changed since track began");
    return !stop_.requested();
  }

  void record(std::size_t commit, const Build& build, const Run& run, Measurement& measurement,
              const std::string& partner) {
    results::Record& row = measurement.record;
    // Such a row would blame the commit, and stay when the formula is mended.
    if (measurement.refused) throw InputError(row.detail);
    for (std::string* cell : {&row.setup, &row.detail, &row.solver_version})
      *cell = without_tree(*cell, build);
    file_.append(commit, row, partner);
    observer_.finished(run, measurement);
  }

  /// The earliest of the steps that more pairs of runs may settle.
  const Step* first_open(const std::vector<Step>& steps) const {
    const auto found = std::ranges::find_if(steps, [&](const Step& step) {
      return step.take_turns_with && step.pairs < options_.most_pairs &&
             builds_.failure(commits_[step.version]) == nullptr &&
             builds_.failure(commits_[*step.take_turns_with]) == nullptr;
    });
    return found != steps.end() ? &*found : nullptr;
  }

  static bool is_between(const Step& step, std::size_t before, std::size_t after) {
    return step.version == after && step.take_turns_with == before;
  }

  std::vector<Step> settle_doubts() {
    while (true) {
      std::vector<Step> steps = file_.steps(options_.thresholds);
      const Step* open = first_open(steps);
      if (open == nullptr || stop_.requested()) return steps;
      const std::size_t before = *open->take_turns_with;
      const std::size_t after = open->version;
      std::erase_if(steps, [&](const Step& step) { return !is_between(step, before, after); });
      take_turns(before, after, steps);
    }
  }

  /// The two runs of a pair follow each other on the same cores, so what slows one slows both.
  void take_turns(std::size_t before, std::size_t after, const std::vector<Step>& doubts) {
    const Build* older = builds_.get(commits_[before]);
    const Build* newer = builds_.get(commits_[after]);
    if (older == nullptr || newer == nullptr) return;
    note_(fmt::format("{} and {} take turns on {}", label(before), label(after),
                      counted(doubts.size(), "case")));
    const portfolio::Stop stop(&stop_);
    std::size_t next = 0;
    on_lanes(options_.cores, newer->runs->widest_run(), stop, [&](const std::vector<int>& lane) {
      std::unique_lock lock(mutex_);
      while (next < doubts.size()) {
        const results::CaseSeries& series = file_.case_of(doubts[next++]);
        while (!stop.requested() && is_in_doubt(series, before, after)) {
          const std::uint64_t repetition = next_repetition(series, before, after);
          std::array sides = {std::pair(before, older), std::pair(after, newer)};
          if (repetition % 2 == 0) std::swap(sides[0], sides[1]);
          for (const auto& [commit, build] : sides) {
            const Run run = run_of(*build, *series.samples.at(commit).runs()[0], repetition);
            observer_.started(run);
            lock.unlock();
            Measurement measurement = build->context->measure(
                run, {lane.begin(), lane.begin() + std::ptrdiff_t(run.config->cores)}, stop);
            lock.lock();
            if (measurement.cancelled) return;
            record(commit, *build, run, measurement, commits_[before + after - commit].hash);
          }
        }
      }
    });
  }

  bool is_in_doubt(const results::CaseSeries& series, std::size_t before, std::size_t after) const {
    const std::vector<Step> steps = file_.steps(series, options_.thresholds);
    const Step* open = first_open(steps);
    return open != nullptr && is_between(*open, before, after);
  }

  /// It is the same for both runs of a pair, and so is their `{seed}`.
  static std::uint64_t next_repetition(const results::CaseSeries& series, std::size_t before,
                                       std::size_t after) {
    std::uint64_t last = 0;
    for (const std::size_t commit : {before, after}) {
      for (const results::Record* run : series.samples.at(commit).runs())
        last = std::max(last, run->repetition);
    }
    return last + 1;
  }

  static Run run_of(const Build& build, results::Record like, std::uint64_t repetition) {
    like.repetition = 1;
    std::optional<Run> run = build.runs->find(like);
    if (!run) throw InputError("the suite no longer has " + like.instance);
    run->repetition = repetition;
    return *run;
  }

  std::string label(std::size_t commit) const { return results::short_hash(commits_[commit].hash); }

  TrackResult conclude() const {
    TrackResult result = {.steps = file_.steps(options_.thresholds), .rows = file_.rows()};
    bool any_measured = false;
    for (std::size_t commit = 0; commit < commits_.size(); ++commit) {
      const std::string* failure = builds_.failure(commits_[commit]);
      const bool measured = file_.is_complete(commit);
      result.commits.push_back({commits_[commit], measured, failure != nullptr ? *failure : ""});
      if (!measured || std::exchange(any_measured, true)) continue;
      std::vector<results::Record> rows;
      for (const results::Record* row : file_.rows_of(commit)) {
        rows.push_back(*row);
        if (row->status == results::Status::Error)
          result.errors_at_start.push_back(run_label(*row) + ": " + row->detail);
      }
      result.wrong_at_start = wrong_verdicts(rows);
    }
    if (any_measured || stop_.requested()) return result;
    throw InputError(fmt::format("no commit can be measured. Of {}: {}", label(commits_.size() - 1),
                                 result.commits.back().failure));
  }

  const TrackOptions& options_;
  const portfolio::Stop& stop_;
  const Observer& observer_;
  const std::function<void(const std::string&)>& note_;
  const Repository repository_;
  const std::vector<Commit> commits_;
  HistoryFile file_;
  Builds builds_;
  std::mutex mutex_;  // Guards the file and the observer while builds take turns.
};

void check_columns(const portfolio::Member& member) {
  if (member.outside() == nullptr) return;
  for (const auto& [title, pattern] : member.outside()->columns) {
    if (title == results::commit_column || title == results::commit_number_column ||
        title == results::turns_with_column) {
      throw InputError(fmt::format("track writes the column '{}' itself: rename that of '{}'",
                                   title, member.name()));
    }
  }
}

}  // namespace

Suite tracked_suite(Selection selection) {
  selection.checkout = any_checkout;
  Suite suite = select(selection);
  if (suite.groups.empty()) throw InputError("there is nothing to run: the suite has no instances");
  bool uses_checkout = false;
  for (const Group& group : suite.groups) {
    for (const portfolio::RaceConfig& race : races_of(group.settings, suite.defined)) {
      uses_checkout |= race.setup().find("{checkout}") != std::string::npos;
      for (const portfolio::Member& member : race.members) check_columns(member);
    }
  }
  if (uses_checkout) return suite;
  throw InputError(
      "every commit would be measured on the same program, since none of the configurations has "
      "{checkout} in its command\nWrite, say, command = [\"{checkout}/build/solver\", \"{file}\"], "
      "and name that solver in configs.");
}

TrackResult track(const TrackOptions& options, const portfolio::Stop& stop,
                  const Observer& observer, const std::function<void(const std::string&)>& note) {
  return Tracker(options, stop, observer, note).run();
}

}  // namespace ltlrace::benchmarks
