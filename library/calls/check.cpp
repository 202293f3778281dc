#include "ltlrace/check.h"

#include <algorithm>

#include "engine/certificate/check.h"
#include "engine/formats/format.h"
#include "engine/formats/pddl/pddl.h"
#include "engine/formats/pddl/plans.h"
#include "engine/formats/witness/format.h"
#include "engine/logs/detection.h"
#include "engine/logs/log.h"
#include "engine/solve.h"
#include "library/calls/common.h"
#include "library/calls/decision.h"
#include "library/calls/evidence.h"
#include "library/interface/access.h"
#include "library/questions/conformance/conformance.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

/// `remark` is the detail if it is accepted.
v1::CheckReport report_of(const CheckResult& result, const std::string& remark) {
  switch (result.status) {
    case CheckStatus::Accepted: return {v1::Acceptance::Accepted, v1::Cause::None, remark};
    case CheckStatus::Rejected: return {v1::Acceptance::Rejected, v1::Cause::None, result.detail};
    case CheckStatus::Unchecked: break;
  }
  return {v1::Acceptance::Unchecked, v1::Cause::GaveUp, result.detail};
}

std::string subject_of(const Input& input) {
  return input.property ? "the property" : "the formula";
}

bool asks_for_cases(const v1::CheckOptions& options) {
  const v1::LogOptions& log = options.log;
  return log.case_column || log.activity_column || log.time_column || log.strict || options.on_case;
}

bool has_event_titles(const v1::Table& table) {
  return std::ranges::any_of(v1::Access::columns(table), [](const auto& column) {
    return logs::is_event_title(column->title);
  });
}

v1::CheckReport check_cases(const v1::Source& source, const logs::LogSource& log,
                            const v1::CheckOptions& options, const v1::Control& control) {
  if (options.validity)
    throw InputError("-v is for one trace, but " + log.name + " is a log of cases");
  auto announced = portfolio::Clock::now();
  const auto count = [&](std::uint64_t cases) {
    if (cases % 16 != 0 || portfolio::Clock::now() - announced < v1::Seconds(0.05)) return;
    announce(control, {"checking", cases});
    announced = portfolio::Clock::now();
  };
  v1::Conformance found = conformance::check_log(
      source.text(), reading_of(source), log,
      {to_internal(options.log), options.log.strict, options.on_case, control.on_warning, count});
  announce(control, {"checking", found.cases, found.cases});
  const bool open = found.rejected == 0 && found.unchecked > 0;
  return {.status = found.rejected > 0 ? v1::Acceptance::Rejected
                    : open             ? v1::Acceptance::Unchecked
                                       : v1::Acceptance::Accepted,
          .cause = open ? v1::Cause::GaveUp : v1::Cause::None,
          .log = std::move(found)};
}

/// Whether the source is a problem in PDDL, and the trace is neither a witness nor a log.
bool is_plan(const v1::ParseOptions& options, std::string_view trace, const std::string& name) {
  const bool named =
      !options.domain.empty() || options.domain_text || lower_case(options.name).ends_with(".pddl");
  if (options.format.empty() ? !named : options.format != "pddl") return false;
  const std::size_t start = trace.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  return !lower_case(name).ends_with(".csv") &&
         (start == std::string_view::npos || trace[start] != '{');
}

/// Only a property needs the problem to be grounded.
v1::CheckReport check_plan(const v1::Source& source, const Source& plan, bool counterexample,
                           const v1::Control& control) {
  const ReadOptions reading = reading_of(source);
  const pddl::Model model = read_pddl_model(Source(reading.name, source.text()), reading);
  warn(control, model.warnings);
  const pddl::Validation validation = pddl::validate(model, plan);
  if (!validation.failure.empty())
    return report_of({CheckStatus::Rejected, validation.failure}, "");
  CheckResult result = {CheckStatus::Accepted, ""};
  if (reading.property || counterexample) {
    Input input = read_input(source.text(), reading);
    if (counterexample) negate(input);
    const Witness run = witness_of_valid_plan(input, plan);
    result = check(input.problem, run);
    if (counterexample && result.status == CheckStatus::Rejected)
      result.detail = "the property holds on this plan, so it is no counterexample";
  }
  v1::CheckReport report = report_of(result, counterexample ? "the property is false on it" : "");
  if (result.status == CheckStatus::Accepted)
    report.plan = plan_of(portfolio::facts_of(model, validation));
  return report;
}

/// The answer says how its formula was read, unless the source does.
ReadOptions reading_for(const AnswerHeader& header, const v1::Source& source) {
  ReadOptions options = reading_of(source);
  if (!options.default_sort) options.default_sort = header.default_sort;
  if (options.from.empty()) options.from = header.from;
  if (!options.property) options.property = header.property;
  options.flexible |= header.flexible;
  options.partial |= header.partial;
  options.initial_zero = source.options().initial_zero.value_or(header.initial_zero);
  return options;
}

CheckResult check_counterexample(Input& input, const Witness& witness) {
  Problem& problem = input.problem;
  const Term formula = problem.formula;
  const std::vector<Conjunct> conjuncts = problem.conjuncts;
  negate(input);
  CheckResult result = check(problem, witness);
  if (result.status == CheckStatus::Accepted) return result;
  problem.formula = formula;
  problem.conjuncts = conjuncts;
  if (check(problem, witness).status != CheckStatus::Accepted) return result;
  return {CheckStatus::Rejected,
          subject_of(input) + " holds on this trace, so it is no counterexample"};
}

v1::CheckReport check_trace(const v1::Source& source, const v1::Evidence& given,
                            const v1::CheckOptions& options, const v1::Control& control) {
  announce(control, {"checking"});
  OpenEvidence evidence(given);
  const logs::LogSource log = evidence.log();
  if (asks_for_cases(options) ||
      (given.table ? has_event_titles(*given.table) : logs::is_event_log(log)))
    return check_cases(source, log, options, control);
  const std::string& name = evidence.name();
  const std::string_view trace = log.rows ? "" : evidence.text();
  if (!log.rows && is_plan(source.options(), trace, name))
    return check_plan(source, Source(name, trace), options.validity, control);
  const bool recorded = log.rows || is_log(trace, name);
  const std::optional<DecimalSign> sign = to_internal(options.log).decimal_sign;
  if (!recorded && sign)
    throw InputError("--decimal is for a log in CSV, but " + name + " is taken for JSON");
  const AnswerHeader header = recorded ? AnswerHeader() : read_answer_header(trace, name);
  Input input = read_problem(source.text(), reading_for(header, source), control);
  Problem& problem = input.problem;
  problem.warnings.clear();
  Witness witness = log.rows   ? read_log(log.rows, name, input, sign)
                    : recorded ? read_log(trace, name, input, sign)
                               : read_witness(trace, name, problem);
  warn(control, problem.warnings);
  settle_helpers(input, witness);
  if (header.result != "NOT VALID" && !options.validity)
    return report_of(check(problem, witness), "");
  return report_of(check_counterexample(input, witness),
                   subject_of(input) + " is false on this trace");
}

v1::CheckReport check_script(const v1::Source& source, const v1::Evidence& given,
                             const v1::CheckOptions& options, const v1::Control& control) {
  if (asks_for_cases(options)) throw InputError("a certificate has no cases or columns");
  announce(control, {"checking"});
  OpenEvidence evidence(given);
  const std::string_view script = evidence.text();
  Input input = read_problem(source.text(), reading_of(source), control);
  if (options.validity) negate(input);
  Effort effort;
  return report_of(check_certificate(input.problem, script, evidence.name(), effort),
                   options.validity ? subject_of(input) + " is valid" : "the formula has no model");
}

}  // namespace
}  // namespace ltlrace::library

// No solver call need heed an interrupt, so the time limit is kept by whoever can end this process.
namespace ltlrace::v1 {

CheckReport check(const Source& source, const Evidence& trace, const CheckOptions& options,
                  const Control& control) {
  return library::check_trace(source, trace, options, control);
}

CheckReport check_certificate(const Source& source, const Evidence& certificate,
                              const CheckOptions& options, const Control& control) {
  return library::check_script(source, certificate, options, control);
}

}  // namespace ltlrace::v1
