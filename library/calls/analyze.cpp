#include "ltlrace/analyze.h"

#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "engine/formats/assemble.h"
#include "engine/formats/format.h"
#include "library/calls/common.h"
#include "library/questions/requirements/requirements.h"
#include "library/questions/soundness/soundness.h"
#include "results/file/file.h"
#include "support/text.h"

namespace ltlrace::library {
namespace {

constexpr std::size_t longest_trace_name = 100;

/// `Response[Order, Pay]` gives `Response_Order_Pay`.
std::string trace_stem(std::string_view name) {
  std::string stem;
  for (const char letter : word_characters(name)) {
    if (letter != '_' || (!stem.empty() && stem.back() != '_')) stem += letter;
  }
  stem.resize(std::min(stem.size(), longest_trace_name));
  if (stem.ends_with('_')) stem.pop_back();
  return stem.empty() ? "requirement" : stem;
}

/// Says before any work is done that the traces could not be kept.
void make_trace_folder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("cannot make the folder {}: {}", quote(folder), error.message()));
}

void write_traces(v1::Consistency& report, const std::string& folder, const std::string& model) {
  Names stems;
  for (v1::Consistency::Requirement& requirement : report.requirements) {
    const std::string stem = stems.claim(trace_stem(requirement.name));
    if (!requirement.trace) continue;
    std::string& path = requirement.trace->path;
    path = std::filesystem::path(folder) / (stem + '.' + requirement.trace->extension);
    if (results::same_file(path, model))
      throw InputError("the trace " + quote(path) + " would replace the file that is analyzed");
    if (!(std::ofstream(path, std::ios::binary) << requirement.trace->text << std::flush))
      throw InputError(fmt::format("cannot write {}: {}", quote(path), std::strerror(errno)));
  }
}

std::vector<std::string> undecided_in(const v1::Soundness& answer) {
  std::vector<std::string> open;
  if (!answer.can_complete) open.emplace_back("can_complete");
  if (!answer.completes_properly) open.emplace_back("completes_properly");
  for (const v1::Soundness::Transition& transition : answer.transitions) {
    if (!transition.fires) open.push_back("dead_transitions: " + transition.id);
  }
  return open;
}

std::vector<std::string> undecided_in(const v1::Consistency& report) {
  if (!report.consistent) return {"consistent"};
  std::vector<std::string> open;
  open.reserve(report.perhaps_needless.size());
  for (const std::size_t i : report.perhaps_needless)
    open.push_back("conflict: " + report.requirements[i].name);
  if (!*report.consistent) return open;
  for (const v1::Consistency::Requirement& requirement : report.requirements) {
    if (!requirement.redundant.present) open.push_back("redundant: " + requirement.name);
    if (!requirement.vacuous.present) open.push_back("vacuous: " + requirement.name);
  }
  for (const v1::Consistency::Activity& activity : report.activities) {
    if (!activity.dead.present) open.push_back("dead_activities: " + activity.name);
  }
  if (!report.only_short.present) open.emplace_back("longest_model");
  return open;
}

v1::Analysis analyze_source(const v1::Source& source, const v1::AnalyzeOptions& options,
                            const v1::Control& control) {
  using requirements::TraceFormat;
  if (!options.trace_format.empty())
    require_choice(options.trace_format, "csv xes", "--trace-format");
  portfolio::Setup setup = setup_within(options.time_limit, options.memory_limit);
  const WorkerReading worker_reading(source);
  const ReadOptions& reading = worker_reading.options();
  const portfolio::Interrupt interrupt;
  setup.stop = &interrupt.stop();
  std::optional<TraceFormat> traces;
  if (options.trace_folder || !options.trace_format.empty())
    traces = options.trace_format == "xes" ? TraceFormat::Xes : TraceFormat::Csv;
  announce(control, {"analyzing"});
  v1::Analysis analysis;
  if (format_of(source.text(), reading).content == Content::Net) {
    if (traces) throw InputError("--traces is for requirements, but " + reading.name + " is a net");
    const v1::Soundness& answer =
        analysis.soundness.emplace(soundness::analyze_net(source.text(), reading, setup));
    warn(control, answer.warnings);
    const std::optional<bool> sound = answer.is_sound();
    analysis.result = !sound ? "UNKNOWN" : *sound ? "SOUND" : "UNSOUND";
    analysis.undecided = undecided_in(answer);
  } else {
    if (options.trace_folder) make_trace_folder(*options.trace_folder);
    v1::Consistency& report = analysis.consistency.emplace(
        requirements::analyze_requirements(source.text(), reading, setup, traces));
    warn(control, report.warnings);
    if (options.trace_folder) write_traces(report, *options.trace_folder, reading.name);
    analysis.result = !report.consistent   ? "UNKNOWN"
                      : *report.consistent ? "CONSISTENT"
                                           : "INCONSISTENT";
    analysis.undecided = undecided_in(report);
  }
  analysis.interrupted = interrupt.stop().requested();
  return analysis;
}

}  // namespace
}  // namespace ltlrace::library

namespace ltlrace::v1 {

Analysis analyze(const Source& source, const AnalyzeOptions& options, const Control& control) {
  return library::analyze_source(source, options, control);
}

}  // namespace ltlrace::v1
