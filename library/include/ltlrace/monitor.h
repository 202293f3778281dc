// `ltlrace monitor`: after each row of a running case, whether the case can still end well.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "ltlrace/check.h"
#include "ltlrace/control.h"
#include "ltlrace/formula.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

struct Outlook {
  /// Whether the case conforms if it ends here.
  bool satisfied = false;
  /// Whether no further rows can change that. Nothing if the limit left it open.
  std::optional<bool> permanent = {};
  /// For a Declare model that is violated: a constraint that is.
  std::string constraint = {};
  /// Empty if there is no column of cases.
  std::string case_name = {};
  /// The titles count as row 1.
  std::uint64_t row = 0;

  /// `satisfied`, `violated so far` or `violated so far ?`, say.
  std::string_view words() const;
};

struct MonitorOptions {
  LogOptions log = {};
  /// The CPU time that looking ahead from one row may take.
  Seconds look_ahead{1};
  /// For `monitor`: called before each wait for more rows, and says whether to go on.
  std::function<bool()> before_reading = {};
};

/// It keeps one worker for as long as it lives. One thread at a time may use it.
class Monitor {
 public:
  explicit Monitor(const Source& source, const MonitorOptions& options = {},
                   const Control& control = {});
  Monitor(Monitor&& other) noexcept;
  Monitor& operator=(Monitor&& other) noexcept;
  ~Monitor();

  /// The names of the first row are the titles of the columns, as in a file. Any row may leave out
  /// or add an attribute that events need not have. Throws Error for a bad row, and
  /// Failure after a cancellation or a crash. Either ends the monitor, and its worker.
  Outlook step(const Row& row, const Control& control = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The same for all rows of a table or of CSV. A stream's rows are answered as they come.
void monitor(const Source& source, const Evidence& rows,
             const std::function<void(const Outlook&)>& on_row, const MonitorOptions& options = {},
             const Control& control = {});

}  // namespace ltlrace::v1
