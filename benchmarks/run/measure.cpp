// Makes one run, and fills its record.
#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/run/context.h"
#include "benchmarks/run/probe.h"
#include "benchmarks/run/question.h"
#include "portfolio/race/certify.h"
#include "portfolio/race/run.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using results::Record;
using results::Status;

constexpr int most_attempts = 3;

std::optional<Status> to_status(std::optional<Verdict> verdict) {
  if (!verdict) return std::nullopt;
  return verdict == Verdict::Sat ? Status::Sat : Status::Unsat;
}

Status to_status(portfolio::Status status) {
  return results::parse_status(name(status)).value_or(Status::Error);
}

double megabytes(std::uint64_t bytes) {
  return static_cast<double>(bytes) / static_cast<double>(portfolio::megabyte);
}

void add_remark(Record& record, std::string_view remark) {
  record.detail += (record.detail.empty() ? "" : "; ") + one_line(to_utf8(remark));
}

/// The lines after the first of a syntax error only show its place again.
std::string_view headline(std::string_view message) {
  return message.substr(0, message.find('\n'));
}

/// A verdict needs no reason, but what went wrong on the way to it should not be lost.
std::string remarks(const portfolio::Result& result) {
  std::string text;
  if (result.reply.provisional) text = "the witness is unchecked: " + result.reply.detail;
  for (const portfolio::MemberResult& member : result.members) {
    const portfolio::Status status = member.reply.status;
    if (status != portfolio::Status::Error && status != portfolio::Status::Memout &&
        status != portfolio::Status::Wrong) {
      continue;
    }
    text += fmt::format("{}{} dropped out: {}", text.empty() ? "" : "; ", member.name,
                        member.reply.detail);
  }
  return text;
}

void fill_record(const portfolio::Result& result, Record& record) {
  const portfolio::Reply& reply = result.reply;
  record.status = to_status(reply.status);
  record.winner = result.winner;
  record.length = reply.length;
  record.wall_s = result.usage.wall.count();
  record.cpu_s = result.usage.cpu.count();
  record.peak_mb.reset();
  if (result.usage.peak_memory > 0) record.peak_mb = megabytes(result.usage.peak_memory);
  record.effort = reply.effort;
  record.solver_calls = reply.solver_calls;
  const std::optional<Stats>& stats = reply.stats;
  record.encode_s = stats ? std::optional(stats->encode.count()) : std::nullopt;
  record.solver_s = stats ? std::optional(stats->solver.count()) : std::nullopt;
  record.check_s = stats ? std::optional(stats->check.count()) : std::nullopt;
  record.terms = stats ? std::optional(stats->terms) : std::nullopt;
  record.detail = is_verdict(reply.status) ? remarks(result) : reply.detail;
  for (const portfolio::MemberResult& member : result.members) {
    const std::string reason = fmt::format("; {}: {}", member.name, member.reply.detail);
    const std::size_t at = record.detail.find(reason);
    if (member.reply.status == portfolio::Status::Error && at != std::string::npos)
      record.detail.insert(at + 2 + member.name.size(), " dropped out");
  }
  if (reply.status == portfolio::Status::BadInput) record.detail = headline(reply.detail);
  record.detail = one_line(to_utf8(record.detail));
}

void add_outside_output(const portfolio::Result& result, Record& record) {
  // Where members share a column, the winner's cell counts.
  for (const bool winner : {true, false}) {
    for (const portfolio::MemberResult& member : result.members) {
      if ((member.name == result.winner) != winner) continue;
      for (const auto& [title, cell] : member.cells) {
        if (std::ranges::count(record.added, title, &std::pair<std::string, std::string>::first) !=
            0)
          continue;
        record.added.emplace_back(title, one_line(to_utf8(cell)));
      }
      if (member.unread_bytes == 0) continue;
      add_remark(record, fmt::format("{} bytes in the middle of the output of {} were not read",
                                     member.unread_bytes, member.name));
    }
  }
}

/// An outside solver's UNSAT is left to our own portfolio. Returns false if that was cancelled.
bool seek_certificate(const Question& question, portfolio::Result& result, Record& record) {
  const portfolio::RaceConfig& race = question.race().value();
  const portfolio::Certification found = certify(
      result.reply, race.has_outside_solver() ? portfolio::parse_race_config("portfolio") : race,
      question.query(), question.setup().generous());
  record.status = to_status(result.reply.status);
  record.certified = found.script.empty() ? "no" : "yes";
  record.certify_s = found.time.count();
  if (found.script.empty())
    add_remark(record, record.status == Status::Wrong
                           ? result.reply.detail
                           : fmt::format("no certificate: {}", headline(found.detail)));
  return !found.script.empty() || !question.setup().stop->requested();
}

void check_against_known(const Question& question, Record& record) {
  if (solved(record.status) && record.expected && record.expected != record.status) {
    record.detail = fmt::format("{} says {}, but the known verdict is {}", record.winner,
                                name(record.status), name(*record.expected));
    record.status = Status::Wrong;
  } else if (record.length && record.length < question.shortest(record.winner)) {
    record.detail = fmt::format("{} gives a model of {} states, but the shortest has {}",
                                record.winner, *record.length, *question.shortest(record.winner));
    record.status = Status::Wrong;
  }
}

bool was_cut_short(const portfolio::Result& result, const portfolio::Stop& stop) {
  const portfolio::Status status = result.reply.status;
  if (is_verdict(status) || status == portfolio::Status::Wrong) return false;
  const bool signalled = std::ranges::any_of(result.members, &portfolio::MemberResult::signalled);
  return stop.wait(signalled ? signal_delay : portfolio::Seconds());
}

/// While we are paused, as by Ctrl-Z, no member joins the race and no output is read. Such a run is
/// made again, but not for ever: a starved machine looks the same.
portfolio::Result run_without_pause(const portfolio::RaceConfig& race,
                                    const portfolio::Query& query, const portfolio::Setup& setup,
                                    Record& record) {
  for (int attempt = 1;; ++attempt) {
    const double probe_before = probe(setup.cores.front());
    portfolio::Result result = portfolio::run(race, query, setup);
    record.probe_us = (probe_before + probe(setup.cores.back())) / 2;
    fill_record(result, record);
    const bool paused =
        std::ranges::any_of(result.members, &portfolio::MemberResult::parent_paused);
    if (!paused || record.status == Status::Wrong) return result;
    if (attempt < most_attempts) continue;
    add_remark(record, "ltlrace stood still during this run, so the time may be too long");
    return result;
  }
}

portfolio::Result answer(const Question& question, bool certifies, Measurement& measurement) {
  Record& record = measurement.record;
  const portfolio::Stop& stop = *question.setup().stop;
  record.expected = to_status(question.expected());
  measurement.warnings = question.warnings();
  portfolio::Result result;
  if (question.race()) {
    result = run_without_pause(*question.race(), question.query(), question.setup(), record);
    add_outside_output(result, record);
    check_against_known(question, record);
    if (certifies && record.status == Status::Unsat)
      measurement.cancelled = !seek_certificate(question, result, record);
  }
  for (const std::string& exclusion : question.exclusions())
    add_remark(record, headline(exclusion));
  measurement.cancelled |= was_cut_short(result, stop);
  measurement.refused = result.reply.status == portfolio::Status::BadInput;
  return result;
}

}  // namespace

Record BenchContext::blank_record(const Run& run) const {
  const Instance& instance = run.instance;
  const BenchConfig& config = *run.config;
  Record record;
  record.instance = instance.name();
  if (instance.family != nullptr) {
    record.family = instance.family->name;
    record.n = instance.n;
  }
  record.expected = to_status(run.listed_verdict());
  record.config = config.race.name;
  record.repetition = run.repetition;
  record.timeout_s = config.limits.time->count();
  record.memory_limit_mb = megabytes(config.limits.memory);
  record.cores = config.cores;
  record.host = host_;
  record.cpu = cpu_;
  record.version = options_.version;
  record.solver_version = config.solver_version;
  record.setup = config.setup;
  return record;
}

Measurement BenchContext::measure(const Run& run, const std::vector<int>& cores,
                                  const portfolio::Stop& stop) const {
  Measurement measurement = {blank_record(run)};
  Record& record = measurement.record;
  record.started = results::utc_now();
  portfolio::Result result;
  std::shared_ptr<const std::string> text;
  try {
    // A size that is skipped may be one at which a program would run for long.
    const bool wanted = run.skip.empty() || !run.instance.needs_program();
    text = wanted ? loader_.load(run.instance, cores, stop) : nullptr;
    if (text) record.digest = results::digest(*text) + run.digest_suffix();
    if (!run.skip.empty()) {
      record.status = Status::Skipped;
      record.detail = run.skip;
      return measurement;
    }
    const portfolio::Setup setup = {.program = options_.program,
                                    .limits = run.config->limits,
                                    .cores = cores,
                                    .stop = &stop,
                                    .seed = run.repetition,
                                    .keep_transcripts = options_.logs.has_value()};
    result = answer(Question(run, *text, setup), options_.certify, measurement);
  } catch (const InputError& error) {
    record.status = Status::Error;
    add_remark(record, headline(error.what()));
    measurement.refused = true;
    measurement.cancelled = stop.requested();
  }
  try {
    if (options_.logs && !measurement.cancelled)
      options_.logs->write(run, text ? std::string_view(*text) : "", record, result);
  } catch (const InputError& error) {
    measurement.warnings.push_back(fmt::format("warning: {}", error.what()));
  }
  return measurement;
}

}  // namespace ltlrace::benchmarks
