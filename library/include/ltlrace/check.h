// `ltlrace check`: a witness, a plan, a log or a certificate against a formula.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ltlrace/control.h"
#include "ltlrace/decide.h"
#include "ltlrace/formula.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

/// A log in memory, by columns. It is read as a CSV file of these cells would be, so messages count
/// the titles as row 1. But no row is a comment. Copies share the columns that they have so far.
class Table {
 public:
  // Each throws Error for a title that it has, or a length that is not that of the other columns.

  /// NaN and Missing are empty cells.
  void add(std::string title, const std::vector<Value>& cells);
  void add(std::string title, const std::vector<bool>& cells);
  void add(std::string title, std::vector<std::int64_t> cells);
  void add(std::string title, std::vector<double> cells);
  void add(std::string title, const std::vector<std::string>& cells);
  /// Each cell is the label at that position, or is empty for a negative one.
  void add_coded(std::string title, const std::vector<std::string>& labels,
                 std::vector<std::int64_t> positions);
  /// Times since 1970 in UTC, in units of 10^-`decimals` seconds. INT64_MIN is an empty cell.
  void add_times(std::string title, std::vector<std::int64_t> times, unsigned decimals = 9);

  std::size_t rows() const;

 private:
  friend struct Access;
  struct Column;
  void add_column(Column column);
  std::vector<std::shared_ptr<const Column>> columns_;
};

/// What is checked. Give at most one of `text`, `table` and `stream`.
struct Evidence {
  /// The path of the file. With one of those three, only what messages call it.
  std::string name = {};
  /// What such a file would hold: Witness::json, Plan::text or Certificate::script, say.
  std::optional<std::string> text = {};
  std::optional<Table> table = {};
  /// Gives the next piece of that text. An empty one is its end.
  std::function<std::string()> stream = {};
};

/// What the columns of a log mean, where they lack the titles of XES.
struct LogOptions {
  std::optional<std::string> case_column = {};
  std::optional<std::string> activity_column = {};
  /// `none` leaves the times unread.
  std::optional<std::string> time_column = {};
  /// `.` or `,`, for a file whose numbers leave it open.
  std::optional<char> decimal_sign = {};
  /// For a net: an activity that it lacks is a deviation. Otherwise such events are left out.
  bool strict = false;
};

enum class Acceptance { Accepted, Rejected, Unchecked };

/// How the cases of a log fare under one constraint. Each counts under exactly one of the four.
struct ConstraintCounts {
  std::string name;
  /// The formula, if the name is only its place in the file.
  std::string text = {};
  std::uint64_t satisfied = 0;
  std::uint64_t vacuous = 0;
  std::uint64_t violated = 0;
  std::uint64_t unchecked = 0;
  /// In all cases together, for a constraint of Declare that has any.
  std::optional<std::uint64_t> activations = {};
};

/// Why a case is not accepted. Of several violations, it is the one that shows first.
struct Deviation {
  /// From 1. Nothing if no one event is at fault.
  std::optional<std::size_t> event = {};
  std::string activity = {};
  /// The event's row in a table, or its line in XES.
  std::uint64_t line = 0;
  /// Empty for a net.
  std::string constraint = {};
  std::string reason = {};
};

struct CaseResult {
  std::string name;
  std::size_t events = 0;
  Acceptance status = Acceptance::Accepted;
  /// Empty if it is accepted.
  Deviation deviation = {};
};

struct Conformance {
  std::uint64_t cases = 0;
  std::uint64_t events = 0;
  std::uint64_t accepted = 0;
  std::uint64_t rejected = 0;
  /// Those that a limit or a solver left open.
  std::uint64_t unchecked = 0;
  /// In the order of the file. A net has none.
  std::vector<ConstraintCounts> constraints = {};
  /// The first few cases that are not accepted.
  std::vector<CaseResult> examples = {};
};

struct CheckReport {
  Acceptance status = Acceptance::Unchecked;
  /// For Unchecked, why.
  Cause cause = Cause::None;
  /// Why one trace or a certificate is not accepted. If it is, what that shows, or nothing.
  std::string detail = {};
  /// For a log of cases.
  std::optional<Conformance> log = {};
  /// For a plan that is accepted.
  std::optional<Plan> plan = {};
};

/// A certificate is someone else's script, which a solver may never settle.
inline constexpr Seconds default_certificate_limit{300};

struct CheckOptions {
  /// Wall-clock time. Without it, only a certificate has a limit.
  std::optional<Seconds> time_limit = {};
  /// Expect what `verify` gives: a counterexample, or a certificate of validity.
  bool validity = false;
  LogOptions log = {};
  /// Setting this, or any of `log` but the sign, takes the evidence as a log of cases.
  std::function<void(const CaseResult&)> on_case = {};
};

/// Checks a witness in JSON, a plan, one trace in CSV, or a log of cases in CSV or XES, gzipped or
/// not. The limit, a cancellation and a crash give Unchecked.
CheckReport check(const Source& source, const Evidence& trace, const CheckOptions& options = {},
                  const Control& control = {});
CheckReport check_certificate(const Source& source, const Evidence& certificate,
                              const CheckOptions& options = {}, const Control& control = {});

}  // namespace ltlrace::v1
