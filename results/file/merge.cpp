#include "results/file/merge.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "results/file/setup.h"
#include "results/file/verdicts.h"
#include "support/text.h"

namespace ltlrace::results {
namespace {

constexpr std::size_t most_lines_shown = 20;

bool contradict(const Record& a, const Record& b) {
  return solved(a.status) && solved(b.status) && a.status != b.status;
}

// The columns that make two rows of one run different measurements, rather than copies.
std::vector<std::string_view> distinguishing_columns(const Record& first, const Record& second) {
  std::vector<std::string_view> found(program_columns.begin(), program_columns.end());
  found.insert(found.end(), condition_columns.begin(), condition_columns.end());
  found.emplace_back("host");
  // A run that was skipped may never have seen its formula.
  if (!first.digest.empty() && !second.digest.empty()) found.emplace_back("digest");
  std::erase_if(found, [&](std::string_view column) { return agree(first, second, column); });
  return found;
}

void adopt_added_cells(Record& kept, const Record& copy) {
  for (const auto& cell : copy.added) {
    if (kept.added_cell(cell.first).empty()) kept.added.push_back(cell);
  }
}

// The rows are sorted by their runs' names, so that the copies of a run, and the runs on a formula,
// follow each other. Only one instance's records are ever unpacked at a time.
class Merger {
 public:
  Merger(const std::vector<std::string>& paths, const FileReader& read) {
    for (std::size_t i = 0; i < paths.size(); ++i) {
      ResultFile& file = files_.emplace_back(ResultFile{paths[i], {}, {}});
      Experiment experiment;
      file.info = read(i, [&](Record&& record) {
        merged_.rows.push_back(record);
        experiment = {record.planned.value_or(0), record.plan, record.version};
      });
      ends_.push_back(merged_.rows.size());
      for (const std::string& warning : warnings_of(file)) merged_.warnings.push_back(warning);
      if (ends_[i] == (i == 0 ? 0 : ends_[i - 1])) {
        merged_.warnings.push_back(file.path + " holds no runs");
      } else {
        experiments_[experiment].insert(i);
      }
    }
  }

  Merged finish() {
    merged_.added_columns = added_columns_of(files_);
    merged_.dropped.resize(merged_.rows.size());
    order_.resize(merged_.rows.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](std::size_t row) { return merged_.rows.run(row); });
    for_each_group([](const Run& run) { return run; }, &Merger::drop_copies);
    for_each_group([](const Run& run) { return std::get<0>(run); }, &Merger::check_instance);
    for (const auto& [experiment, files] : experiments_) find_gaps(std::get<0>(experiment), files);
    if (measured_again_ > 0) {
      merged_.warnings.push_back(
          fmt::format("every row is kept of {} that {} measured again with another {}",
                      counted(measured_again_, "run"), measured_again_ == 1 ? "was" : "were",
                      fmt::join(causes_, " or ")));
    }
    for (const std::string& warning : setups_.warnings()) merged_.warnings.push_back(warning);
    if (!two_formulas_.empty()) merged_.warnings.push_back(two_formulas_);
    return std::move(merged_);
  }

 private:
  using Run = PackedRows::RunName;
  using Rows = std::span<const std::size_t>;
  /// Files of one version and plan are shards of one experiment. A file that was resumed with a
  /// larger plan, or a newer version, goes by its last row. The first is the number of planned
  /// runs.
  using Experiment = std::tuple<std::uint64_t, std::string, std::string>;

  std::size_t file_of(std::size_t row) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(ends_, row) - ends_.begin());
  }

  template <typename KeyOf>
  void for_each_group(KeyOf key_of, void (Merger::*visit)(Rows)) {
    for (auto start = order_.begin(); start != order_.end();) {
      const auto key = key_of(merged_.rows.run(*start));
      const auto end = std::find_if(start, order_.end(), [&](std::size_t row) {
        return key_of(merged_.rows.run(row)) != key;
      });
      (this->*visit)({start, end});
      start = end;
    }
  }

  void drop_copies(Rows rows) {
    if (rows.size() == 1) return;
    std::vector<std::pair<std::size_t, Record>> measurements;
    for (const std::size_t row : rows) {
      Record record = merged_.rows[row];
      const auto first = std::ranges::find_if(measurements, [&](const auto& known) {
        return distinguishing_columns(known.second, record).empty();
      });
      if (first != measurements.end()) {
        merged_.duplicates.add(fmt::format(
            "{}: in {} and {}; {}", run_label(record), files_[file_of(first->first)].path,
            files_[file_of(row)].path, absorb(record, row, first->second, first->first)));
        continue;
      }
      if (!measurements.empty()) {
        for (const auto column : distinguishing_columns(measurements.front().second, record))
          causes_.insert(column);
      }
      measurements.emplace_back(row, std::move(record));
    }
    if (measurements.size() > 1) ++measured_again_;
  }

  /// Returns what became of the copy.
  std::string_view absorb(const Record& copy, std::size_t row, Record& kept, std::size_t kept_row) {
    if (contradict(kept, copy) || is_wrong(kept) != is_wrong(copy))
      return "the verdicts differ, so both are kept";
    if (fault_of(copy) && !fault_of(kept)) return "the second has a fault, so both are kept";
    merged_.dropped[row] = true;
    if (kept == copy) return "identical";
    const bool replace = kept.status == Status::Skipped && copy.status != Status::Skipped;
    adopt_added_cells(kept, replace ? std::exchange(kept, copy) : copy);
    merged_.rows.replace(kept_row, kept);
    return replace ? "kept the second, as the first was skipped" : "kept the first";
  }

  void check_instance(Rows rows) {
    VerdictCheck verdicts;
    std::string digest;
    bool suspect = false;
    for (const std::size_t row : rows) {
      if (merged_.dropped[row]) continue;
      const Record record = merged_.rows[row];
      verdicts.add(record);
      setups_.add(record);
      suspect |= is_wrong(record);
      if (const auto fault = fault_of(record))
        merged_.faults.add(run_label(record) + ": " + *fault);
      if (digest.empty()) digest = record.digest;
      if (!two_formulas_.empty() || record.digest.empty() || record.digest == digest) continue;
      two_formulas_ = fmt::format("the runs of {} differ in digest: {} and {}", record.instance,
                                  digest, record.digest);
    }
    if (!suspect && !verdicts.found_contradiction()) return;
    for (const std::size_t row : rows) {
      if (merged_.dropped[row]) continue;
      if (const auto why = verdicts.objection(merged_.rows[row]))
        merged_.wrong.add(run_label(merged_.rows[row]) + ": " + *why);
    }
  }

  void find_gaps(std::uint64_t planned, const std::set<std::size_t>& files) {
    const auto run_of = [&](std::size_t row) { return merged_.rows.run(row); };
    std::vector<std::size_t> runs;
    for (const std::size_t row : order_) {
      if (files.contains(file_of(row)) && (runs.empty() || run_of(runs.back()) != run_of(row)))
        runs.push_back(row);
    }
    if (planned != 0 && planned <= runs.size()) return;
    if (planned != 0) merged_.missing += planned - runs.size();
    std::set<std::string_view> configs;
    std::uint64_t repetitions = 0;
    for (const std::size_t row : runs) {
      configs.insert(std::get<1>(run_of(row)));
      repetitions = std::max(repetitions, std::get<2>(run_of(row)));
    }
    // The holes in the grid of instances, configurations and repetitions.
    Findings& gaps = merged_.gaps;
    for (std::size_t i = 0; i < runs.size() && gaps.count <= most_lines_shown; ++i) {
      const std::string_view instance = std::get<0>(run_of(runs[i]));
      if (i > 0 && std::get<0>(run_of(runs[i - 1])) == instance) continue;
      for (const std::string_view config : configs) {
        for (std::uint64_t r = 1; r <= repetitions && gaps.count <= most_lines_shown; ++r) {
          if (std::ranges::binary_search(runs, Run{instance, config, r}, {}, run_of)) continue;
          gaps.add(fmt::format("{} on {}, repetition {}", instance, config, r));
        }
      }
    }
  }

  /// Without their records.
  std::vector<ResultFile> files_;
  /// One past each file's last row.
  std::vector<std::size_t> ends_;
  std::map<Experiment, std::set<std::size_t>> experiments_;
  std::vector<std::size_t> order_;
  std::uint64_t measured_again_ = 0;
  /// The columns in which those runs differ.
  std::set<std::string_view> causes_;
  SetupCheck setups_;
  std::string two_formulas_;
  Merged merged_;
};

std::string listing(const std::string& heading, const Findings& findings) {
  std::string text = heading + (findings.count == 0 ? ".\n" : ":\n");
  for (const std::string& line : findings.lines) text += "  " + one_line(line) + '\n';
  return findings.count > findings.lines.size() ? text + "  and more\n" : text;
}

std::string describe_gaps(const Merged& merged) {
  if (merged.missing > 0) {
    return listing(fmt::format("Gaps: {} missing", counted(merged.missing, "planned run")),
                   merged.gaps);
  }
  return listing(merged.gaps.count == 0
                     ? "No gaps"
                     : "Possible gaps, as the files do not say how many runs were planned; missing",
                 merged.gaps);
}

}  // namespace

void Findings::add(std::string line) {
  if (++count <= most_lines_shown) lines.push_back(std::move(line));
}

void Merged::for_each_record(const RecordSink& sink) const {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!dropped[row]) sink(rows[row]);
  }
}

std::uint64_t Merged::size() const {
  return static_cast<std::uint64_t>(std::count(dropped.begin(), dropped.end(), false));
}

Merged merge(const std::vector<std::string>& paths, const FileReader& read) {
  return Merger(paths, read).finish();
}

Merged merge(const std::vector<ResultFile>& files) {
  std::vector<std::string> paths(files.size());
  std::ranges::transform(files, paths.begin(), &ResultFile::path);
  return merge(paths, [&](std::size_t position, const RecordSink& sink) {
    for (Record record : files[position].records) sink(std::move(record));
    return files[position].info;
  });
}

std::string describe(const Merged& merged) {
  std::string text;
  if (merged.wrong.count > 0)
    text += listing(counted(merged.wrong.count, "WRONG verdict"), merged.wrong);
  if (merged.faults.count > 0)
    text += listing(counted(merged.faults.count, "run") + " with a FAULT", merged.faults);
  text += describe_gaps(merged);
  const std::uint64_t copies = merged.duplicates.count;
  text += listing(copies == 0 ? "No duplicates" : counted(copies, "duplicate"), merged.duplicates);
  for (const std::string& warning : merged.warnings)
    text += "Warning: " + one_line(warning) + ".\n";
  return text;
}

}  // namespace ltlrace::results
