// One row of a result file: one run of one configuration on one instance.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ltlrace::results {

enum class Status : std::uint8_t { Sat, Unsat, Unknown, Timeout, Memout, Error, Wrong, Skipped };

/// As in the file: `sat`, `timeout`.
std::string_view name(Status status);
std::optional<Status> parse_status(std::string_view text);
inline bool solved(Status status) { return status == Status::Sat || status == Status::Unsat; }

/// Each member is the column of that name. An empty optional or string is an empty cell.
struct Record {
  std::string instance;
  std::string family;
  std::optional<std::uint64_t> n;
  /// See digest().
  std::string digest;
  std::string config;
  std::uint64_t repetition = 1;
  std::string winner;
  Status status = Status::Unknown;
  /// Sat or Unsat.
  std::optional<Status> expected;
  std::optional<std::uint64_t> length;
  std::optional<double> wall_s;
  std::optional<double> cpu_s;
  std::optional<double> peak_mb;
  std::optional<std::uint64_t> effort;
  std::optional<std::uint64_t> solver_calls;
  std::optional<double> timeout_s;
  std::optional<double> memory_limit_mb;
  std::optional<std::uint64_t> cores;
  /// See utc_now().
  std::string started;
  std::string host;
  std::string cpu;
  std::string version;
  std::string solver_version;
  std::string detail;
  /// The answering member's time in our own code, in the solver, and on checking the witness.
  std::optional<double> encode_s;
  std::optional<double> solver_s;
  std::optional<double> check_s;
  /// The distinct terms that it gave to the solver.
  std::optional<std::uint64_t> terms;
  /// A configuration with its options spelt out, or an outside solver's command and environment.
  /// Empty for a configuration without options.
  std::string setup;
  /// How many runs the whole experiment has, over all its shards, so that a merge can tell that
  /// some are missing. Empty where that is not known beforehand, as in a frontier search.
  std::optional<std::uint64_t> planned;
  /// What a fixed piece of work took on the run's cores: the mean of just before and just after.
  std::optional<double> probe_us;
  /// The same for exactly the experiments that plan the same runs. Empty where `planned` is.
  std::string plan;
  /// `yes` or `no` for an UNSAT whose certificate was sought, and what that took off the clock.
  std::string certified;
  std::optional<double> certify_s;
  /// The cells of further columns, by column name: an outside solver's own, and those that someone
  /// added to the file. Empty cells are left out.
  std::vector<std::pair<std::string, std::string>> added;

  /// Empty if it has none in this further column.
  std::string_view added_cell(std::string_view title) const;

  friend bool operator==(const Record&, const Record&) = default;
};

/// Whether the run is marked wrong, or its verdict contradicts the known one.
bool is_wrong(const Record& record);
/// Starts the last remark in the `detail` of a run that another contradicts; see verdicts.h.
inline constexpr std::string_view dispute_remark = "disputed verdict: ";
bool is_disputed(const Record& record);
/// Whether it has a verdict that is neither wrong nor disputed.
bool is_right(const Record& record);
/// The run's time if it gave a right verdict, and twice its time limit otherwise.
double par2(const Record& record);

/// A hash of a formula's text, the same on every platform. No spreadsheet takes it for a number.
std::string digest(std::string_view text);
/// Its two halves: the hash, and how that is written.
std::uint64_t hash_text(std::string_view text);
std::string format_hash(std::uint64_t hash);
/// `2025-01-31T12:00:00Z`.
std::string utc_now();

}  // namespace ltlrace::results
