// libltlrace's side of each call: it has a worker run the function of the same name in
// library/calls.
#include "library/client/calls.h"

namespace ltlrace::v1 {
namespace {

using library::call;
using library::call_or;

/// For a call that has a file to settle, a checkout to remove, or jobs to cancel.
const library::CallLimits winding_up = {.grace = Seconds(30)};

Decision undecided(const Failure& failure, const DecideOptions& options) {
  const Cause cause = failure.cause();
  return {.cause = cause,
          .status = cause == Cause::Cancelled ? "cancelled"
                    : cause == Cause::Memout  ? "memout"
                                              : "error",
          .detail = failure.what(),
          .config = options.config,
          .interrupted = cause == Cause::Cancelled};
}

CheckReport checked_within(const char* name, std::optional<Seconds> limit, const Source& source,
                           const Evidence& evidence, const CheckOptions& options,
                           const Control& control) {
  if (limit && !(limit->count() > 0)) throw Error("the time limit must be more than zero");
  const auto unchecked = [](const Failure& failure) {
    return CheckReport{Acceptance::Unchecked, failure.cause(), failure.what()};
  };
  return call_or<CheckReport>(unchecked, name, control, {limit}, source, evidence, options);
}

}  // namespace

std::string convert(const Source& source, const ConvertOptions& options, const Control& control) {
  return call<std::string>("convert", control, {}, source, options);
}

std::string encode(const Source& source, const std::string& config, std::size_t bound,
                   const Control& control) {
  return call<std::string>("encode", control, {}, source, config, bound);
}

Decision decide(const Source& source, const DecideOptions& options, const Control& control) {
  const auto instead = [&](const Failure& failure) { return undecided(failure, options); };
  return call_or<Decision>(instead, "decide", control, {}, source, options);
}

Verification verify(const Source& source, const std::optional<std::string>& property,
                    const DecideOptions& options, const Control& control) {
  const auto instead = [&](const Failure& failure) {
    return Verification{Validity::Unknown, undecided(failure, options)};
  };
  return call_or<Verification>(instead, "verify", control, {}, source, property, options);
}

CheckReport check(const Source& source, const Evidence& trace, const CheckOptions& options,
                  const Control& control) {
  return checked_within("check", options.time_limit, source, trace, options, control);
}

CheckReport check_certificate(const Source& source, const Evidence& certificate,
                              const CheckOptions& options, const Control& control) {
  return checked_within("check_certificate", options.time_limit.value_or(default_certificate_limit),
                        source, certificate, options, control);
}

Analysis analyze(const Source& source, const AnalyzeOptions& options, const Control& control) {
  return call<Analysis>("analyze", control, {}, source, options);
}

void monitor(const Source& source, const Evidence& rows,
             const std::function<void(const Outlook&)>& on_row, const MonitorOptions& options,
             const Control& control) {
  call<void>("monitor", control, {}, source, rows, on_row, options);
}

struct Monitor::State : library::Session {
  using Session::Session;
};

Monitor::Monitor(const Source& source, const MonitorOptions& options, const Control& control)
    : state_(std::make_unique<State>(library::find_worker(control.worker))) {
  if (!state_->call("start_monitor", control, {}, source, options)) throw state_->failure();
}

Monitor::Monitor(Monitor&& other) noexcept = default;
Monitor& Monitor::operator=(Monitor&& other) noexcept = default;
Monitor::~Monitor() = default;

Outlook Monitor::step(const Row& row, const Control& control) {
  if (!state_) throw Error("this monitor has ended: make another");
  std::unique_ptr<State> state = std::move(state_);  // So that whatever is thrown ends it.
  std::optional<library::Wire> reply = state->call("step_monitor", control, {}, row);
  if (!reply || state->was_stopped())
    throw reply ? Failure(Cause::Cancelled, "cancelled") : state->failure();
  state_ = std::move(state);
  return library::take<Outlook>(*reply);
}

BenchReport bench(const BenchOptions& options, const Control& control) {
  return call<BenchReport>("bench", control, winding_up, options);
}

PlannedRuns dry_run(const BenchOptions& options, const Control& control) {
  return call<PlannedRuns>("dry_run", control, {}, options);
}

BenchReport frontier(const BenchOptions& options, const FrontierOptions& range,
                     const Control& control) {
  return call<BenchReport>("frontier", control, winding_up, options, range);
}

std::vector<Row> catalog(const std::string& what, const Control& control) {
  return call<std::vector<Row>>("catalog", control, {}, what);
}

void generate_instances(const std::vector<std::string>& families,
                        const std::function<void(const Instance&)>& on_instance,
                        const GenerateOptions& options, const Control& control) {
  call<void>("generate_instances", control, {}, families, on_instance, options);
}

void report(const std::vector<std::string>& files, const std::string& out,
            const ReportOptions& options, const Control& control) {
  call<void>("report", control, {}, files, out, options);
}

Comparison compare(const std::string& old_file, const std::string& new_file,
                   const CompareOptions& options, const Control& control) {
  return call<Comparison>("compare", control, {}, old_file, new_file, options);
}

Comparison compare_configs(const std::string& file, const std::string& baseline,
                           const CompareOptions& options, const Control& control) {
  return call<Comparison>("compare_configs", control, {}, file, baseline, options);
}

MergeReport merge(const std::vector<std::string>& files, const std::string& out,
                  const MergeOptions& options, const Control& control) {
  return call<MergeReport>("merge", control, {}, files, out, options);
}

Reduction reduce(const Source& source, const ReduceOptions& options, const Control& control) {
  return call<Reduction>("reduce", control, winding_up, source, options);
}

TrackReport track(const BenchOptions& runs, const TrackOptions& options, const Control& control) {
  return call<TrackReport>("track", control, winding_up, runs, options);
}

TuneReport tune(const BenchOptions& runs, const TuneOptions& options, const Control& control) {
  return call<TuneReport>("tune", control, winding_up, runs, options);
}

}  // namespace ltlrace::v1
