#include "library/questions/conformance/conformance.h"

#include "engine/formats/format.h"
#include "library/questions/conformance/judge.h"

namespace ltlrace::conformance {
namespace {

CaseResult result_of(const logs::Case& record, Findings findings) {
  CaseResult result{record.name, record.events.size()};
  Deviation& deviation = result.deviation;
  if (findings.first) {
    result.status = v1::Acceptance::Rejected;
    deviation.constraint = std::move(findings.first->constraint);
    deviation.reason = std::move(findings.first->reason);
    if (const std::size_t index = findings.first->event; index < record.events.size()) {
      deviation.event = index + 1;
      deviation.activity = record.events[index].activity;
      deviation.line = record.events[index].line;
    }
  } else if (!findings.obstacle.empty()) {
    result.status = v1::Acceptance::Unchecked;
    deviation.reason = std::move(findings.obstacle);
  }
  return result;
}

}  // namespace

ModelKind kind_of_model(std::string_view text, const ReadOptions& options, bool strict) {
  const Format& format = format_of(text, options);
  if (format.content == Content::Net) {
    if (!options.property) return ModelKind::Net;
    throw InputError(
        "a --property of a net speaks of its runs, of which a case may have several; check it as a "
        "formula of its own");
  }
  if (strict || options.partial || options.initial_zero) {
    throw InputError(std::string(strict            ? "--strict"
                                 : options.partial ? "--partial"
                                                   : "--initial") +
                     " is for data Petri nets, but " + options.name + " is " +
                     std::string(format.description));
  }
  return format.name == "declare" ? ModelKind::Declare : ModelKind::Formula;
}

Report check_log(std::string_view model, const ReadOptions& reading, const logs::LogSource& log,
                 const Options& options) {
  const logs::WarningSink warn = [&](const std::string& message) {
    if (options.on_warning) options.on_warning(message);
  };
  const ModelKind kind = kind_of_model(model, reading, options.strict);
  const std::unique_ptr<Judge> judge =
      kind == ModelKind::Net       ? net_judge(model, reading, options.strict, warn)
      : kind == ModelKind::Declare ? declare_judge(model, reading, warn)
                                   : formula_judge(model, reading, warn);
  Report report;
  const auto take = [&](const logs::Case& record) {
    const bool wants_example = report.examples.size() < most_examples;
    Findings findings{.explain = wants_example || options.on_case};
    judge->judge(record, findings);
    const CaseResult result = result_of(record, std::move(findings));
    ++report.cases;
    report.events += result.events;
    if (result.status == v1::Acceptance::Accepted) ++report.accepted;
    if (result.status == v1::Acceptance::Rejected) ++report.rejected;
    if (result.status == v1::Acceptance::Unchecked) ++report.unchecked;
    if (result.status != v1::Acceptance::Accepted && wants_example)
      report.examples.push_back(result);
    if (options.on_case) options.on_case(result);
    if (options.on_count) options.on_count(report.cases);
  };
  logs::read_cases(log, judge->schema(), options.log, take, warn);
  judge->conclude(log.name, warn);
  report.constraints = judge->counts();
  return report;
}

}  // namespace ltlrace::conformance
