// Checking and monitoring logs that are given as texts.
#pragma once

#include <sstream>

#include "library/questions/conformance/conformance.h"
#include "library/questions/monitoring/monitor.h"

namespace ltlrace::log_tests {

struct Checked {
  conformance::Report report;
  std::vector<conformance::CaseResult> cases;
  std::string warnings;

  /// `A`, `R` or `U` for each case.
  std::string letters() const {
    std::string text;
    for (const conformance::CaseResult& result : cases) {
      text += result.status == v1::Acceptance::Accepted   ? 'A'
              : result.status == v1::Acceptance::Rejected ? 'R'
                                                          : 'U';
    }
    return text;
  }
};

inline Checked checked(const ReadOptions& reading, const std::string& model, const std::string& log,
                       conformance::Options options = {}) {
  Checked found;
  options.on_case = [&](const conformance::CaseResult& result) { found.cases.push_back(result); };
  options.on_warning = [&](const std::string& message) { found.warnings += message + '\n'; };
  found.report =
      conformance::check_log(model, reading, logs::source_in_memory("log", log), options);
  return found;
}

/// The limit is one that no test reaches.
inline std::vector<monitoring::Outlook> monitored(
    const ReadOptions& reading, const std::string& model, const std::string& rows,
    monitoring::Seconds limit = monitoring::Seconds(60)) {
  monitoring::Monitor monitor(model, reading, {.limit = limit});
  std::vector<monitoring::Outlook> outlooks;
  std::istringstream input(rows);
  const auto take = [&](const CsvRow& row) {
    if (const auto outlook = monitor.read(row)) outlooks.push_back(*outlook);
  };
  read_csv(input, "rows", take, monitor.expected_titles());
  return outlooks;
}

inline const ReadOptions as_formula;
inline const ReadOptions as_declare{.from = "declare"};
inline const ReadOptions as_net{.from = "pnml"};

}  // namespace ltlrace::log_tests
