#include "benchmarks/reduce/failure.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "results/file/file.h"
#include "results/file/verdicts.h"
#include "support/error.h"

namespace ltlrace::benchmarks {
namespace {

/// A smaller formula that takes much longer than the original is given up.
constexpr double patience_factor = 4;
constexpr portfolio::Seconds least_patience{2};

/// The cause as it is, such as `crashed with signal 6 (Aborted)`. Of the program's own last line,
/// the words that are no number, path or quotation. Of a rejected witness, only that it is one.
std::string gist_of(const results::Record& run) {
  const std::string detail = fault_of(run).value_or(run.detail);
  if (const auto rejection = detail.find(" is wrong: "); rejection != std::string::npos)
    return detail.substr(0, rejection);
  const std::size_t colon = std::min(detail.find(": "), detail.size());
  std::string gist = "failure: " + detail.substr(0, colon);
  if (run.status == results::Status::Wrong) return gist;
  std::istringstream words(detail.substr(colon));
  for (std::string word; words >> word;) {
    if (word.find_first_of("0123456789/'\"`") == std::string::npos) gist += ' ' + word;
  }
  return gist;
}

bool has_failed(const results::Record& run) {
  return run.status == results::Status::Error || run.status == results::Status::Wrong ||
         fault_of(run).has_value();
}

std::string outcome_in_words(const results::Record& run) {
  const bool explained = !run.detail.empty() && run.detail != name(run.status);
  return fmt::format("{} gives {}{}", run.config, name(run.status),
                     explained ? " (" + run.detail + ")" : "");
}

void shorten_limit(BenchConfig& config, const Measurement& original) {
  const portfolio::Seconds taken(original.record.wall_s.value_or(0));
  config.limits.time = std::min(*config.limits.time, least_patience + patience_factor * taken);
}

}  // namespace

FailureTest::FailureTest(const BenchContext& context, FailureOptions options,
                         const ReadOptions& reading, std::string extension)
    : context_(context), options_(std::move(options)), extension_(std::move(extension)) {
  options_.config.reading = options_.against.reading = reading;
}

FormulaFile FailureTest::save(const std::string& text, int core) const {
  FormulaFile file = {options_.config.reading.name,
                      fmt::format("{}/{}{}", folder_.path(), core, extension_)};
  results::File saved(file.path);
  saved.truncate(0);
  saved.append(text);
  return file;
}

Observation FailureTest::observe(const Measurement& run) const {
  const results::Record& record = run.record;
  Observation seen = {outcome_in_words(record)};
  if (!has_failed(record) || run.refused || run.cancelled) return seen;
  if (!options_.match) {
    seen.failure = gist_of(record);
  } else if (options_.match->matches(record.detail)) {
    seen.failure = "match";
  } else {
    seen.message += ", which --match does not match";
  }
  return seen;
}

Observation FailureTest::compare(const Measurement& run, const Measurement& other) const {
  const bool contradicts = solved(other.record.status) && other.record.status != run.record.status;
  return {fmt::format("{}, {} {}", outcome_in_words(run.record), contradicts ? "but" : "and",
                      outcome_in_words(other.record)),
          contradicts ? "contradiction" : "", true};
}

Observation FailureTest::observe_original(const std::string& text, int core,
                                          const portfolio::Stop& stop) {
  const FormulaFile file = save(text, core);
  const Measurement run = context_.measure({{.file = &file}, &options_.config}, {core}, stop);
  if (run.refused && !run.cancelled) throw InputError(run.record.detail);
  shorten_limit(options_.config, run);
  original_status_ = run.record.status;
  if (!solved(run.record.status) || has_failed(run.record)) return original_ = observe(run);
  const Measurement other = context_.measure({{.file = &file}, &options_.against}, {core}, stop);
  shorten_limit(options_.against, other);
  return original_ = compare(run, other);
}

bool FailureTest::fails_alike(const std::string& text, int core,
                              const portfolio::Stop& stop) const {
  const FormulaFile file = save(text, core);
  const Measurement run = context_.measure({{.file = &file}, &options_.config}, {core}, stop);
  if (!original_.by_contradiction) return observe(run).failure == original_.failure;
  if (run.record.status != original_status_) return false;
  const Measurement other = context_.measure({{.file = &file}, &options_.against}, {core}, stop);
  return !compare(run, other).failure.empty();
}

}  // namespace ltlrace::benchmarks
