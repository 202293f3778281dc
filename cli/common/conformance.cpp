#include "cli/common/conformance.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/formats/assemble.h"
#include "results/file/columns.h"
#include "support/csv.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::cli {
namespace {

using v1::CaseResult;
using v1::ConstraintCounts;

std::string pretty(const nlohmann::ordered_json& json) {
  return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

std::string counts_table(const std::vector<ConstraintCounts>& constraints) {
  const bool unchecked = std::ranges::any_of(constraints, &ConstraintCounts::unchecked);
  std::vector<std::vector<std::string>> rows{{"satisfied", "vacuous", "violated"}};
  if (unchecked) rows[0].emplace_back("unchecked");
  rows[0].emplace_back("constraint");
  for (const ConstraintCounts& counts : constraints) {
    rows.push_back({std::to_string(counts.satisfied), std::to_string(counts.vacuous),
                    std::to_string(counts.violated)});
    if (unchecked) rows.back().push_back(std::to_string(counts.unchecked));
    rows.back().push_back(counts.text.empty() ? counts.name : counts.text);
  }
  return align_columns(rows);
}

std::string example_text(const CaseResult& result) {
  const v1::Deviation& deviation = result.deviation;
  std::string text = result.name.empty() ? "The case" : "Case " + quote(result.name);
  if (result.status == v1::Acceptance::Unchecked) {
    text += " is unchecked";
  } else if (!deviation.event) {
    text += ", at its end";
  } else {
    text += fmt::format(", event {}", *deviation.event);
    if (!deviation.activity.empty()) text += " (" + abridge(deviation.activity) + ")";
  }
  if (!deviation.constraint.empty()) text += ", violates " + deviation.constraint;
  return printable(text + ": " + deviation.reason) + '\n';
}

}  // namespace

std::string status_word(v1::Acceptance status) {
  switch (status) {
    case v1::Acceptance::Accepted: return "ACCEPTED";
    case v1::Acceptance::Rejected: return "REJECTED";
    case v1::Acceptance::Unchecked: break;
  }
  return "UNCHECKED";
}

std::string conformance_text(v1::Acceptance status, const v1::Conformance& report) {
  std::string text = fmt::format("{} ({} of {} accepted", status_word(status), report.accepted,
                                 counted(report.cases, "case"));
  text += report.unchecked > 0 ? fmt::format(", {} unchecked)\n", report.unchecked) : ")\n";
  if (!report.constraints.empty()) text += counts_table(report.constraints);
  for (const CaseResult& example : report.examples) text += example_text(example);
  if (const std::uint64_t more = report.cases - report.accepted - report.examples.size(); more > 0)
    text += fmt::format("And {} more. --cases FILE lists all.\n", more);
  return text;
}

std::string conformance_json(v1::Acceptance status, const v1::Conformance& report) {
  nlohmann::ordered_json json = {{"result", status_word(status)},
                                 {"cases", report.cases},
                                 {"accepted", report.accepted},
                                 {"rejected", report.rejected},
                                 {"unchecked", report.unchecked},
                                 {"events", report.events},
                                 {"constraints", nlohmann::ordered_json::array()}};
  for (const ConstraintCounts& counts : report.constraints) {
    nlohmann::ordered_json entry = {{"name", counts.name},
                                    {"satisfied", counts.satisfied},
                                    {"vacuous", counts.vacuous},
                                    {"violated", counts.violated}};
    if (counts.unchecked > 0) entry["unchecked"] = counts.unchecked;
    if (counts.activations) entry["activations"] = *counts.activations;
    if (!counts.text.empty()) entry["formula"] = counts.text;
    json["constraints"].push_back(std::move(entry));
  }
  return pretty(json);
}

std::string check_json(const v1::CheckReport& result) {
  nlohmann::ordered_json json = {{"result", status_word(result.status)}};
  if (result.status != v1::Acceptance::Accepted) json["reason"] = result.detail;
  return pretty(json);
}

std::string case_titles() {
  return csv_line(
      {"case", "result", "events", "event", "activity", "line", "constraint", "reason"});
}

std::string case_line(const CaseResult& result) {
  const v1::Deviation& deviation = result.deviation;
  return csv_line(
      {results::format_added(result.name), status_word(result.status),
       std::to_string(result.events), deviation.event ? std::to_string(*deviation.event) : "",
       results::format_added(deviation.activity),
       deviation.event ? std::to_string(deviation.line) : "",
       results::format_added(deviation.constraint), results::format_added(deviation.reason)});
}

}  // namespace ltlrace::cli
