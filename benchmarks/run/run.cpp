#include "benchmarks/run/run.h"

#include <fmt/format.h>

#include <algorithm>

#include "benchmarks/run/probe.h"
#include "portfolio/process/input_file.h"
#include "portfolio/race/run.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

using results::Record;
using results::Status;

constexpr int most_attempts = 3;
constexpr std::size_t short_text = 16'384;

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

std::optional<Sort> given_sort(const Run& run) {
  const FormulaFile* file = run.instance.file;
  if (file == nullptr) return std::nullopt;
  return file->sort ? file->sort : run.config->sort;
}

portfolio::Query query_for(const Run& run, std::string_view text) {
  portfolio::Query query = {.text = text, .parse = {run.instance.name(), std::nullopt}};
  if (const FormulaFile* file = run.instance.file) {
    query.path = file->path;
    query.parse.default_sort = given_sort(run);
  } else {
    const bool real = run.instance.family->sort == "Real";
    query.parse.default_sort = real ? Sort::real() : Sort::integer();
  }
  return query;
}

/// Parses a file, off the clock, if it may state its verdict, an outside solver needs its sort, or
/// it is short enough to be worth it for the warnings. One that we cannot parse may suit that
/// solver.
void complete_from_text(const Run& run, const portfolio::Setup& setup, portfolio::Query& query,
                        Measurement& measurement) {
  Record& record = measurement.record;
  const bool needs_sort = !query.parse.default_sort && run.config->race.has_outside_solver();
  const bool may_expect = !record.expected && query.text.find('#') != std::string_view::npos;
  if (!needs_sort && !may_expect && query.text.size() > short_text) return;
  const std::optional<portfolio::FormulaInfo> info = inspect(query, setup).reply.info;
  if (!info) return;
  measurement.warnings = info->warnings;
  query.parse.default_sort = info->default_sort;
  if (!record.expected) record.expected = to_status(info->expected);
}

/// A verdict needs no reason, but what went wrong on the way to it should not be lost.
std::string remarks(const portfolio::Result& result) {
  std::string text;
  if (result.reply.provisional) text = "the witness is unchecked: " + result.reply.detail;
  for (const portfolio::MemberResult& member : result.members) {
    const portfolio::Status status = member.reply.status;
    if (status != portfolio::Status::Error && status != portfolio::Status::Memout) continue;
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
  // The lines after the first of a syntax error only show its place again.
  if (reply.status == portfolio::Status::BadInput)
    record.detail = reply.detail.substr(0, reply.detail.find('\n'));
  record.detail = one_line(to_utf8(record.detail));
}

void check_against_known(const Instance& instance, Record& record) {
  const Family* family = instance.family;
  if (solved(record.status) && record.expected && record.expected != record.status) {
    record.detail = fmt::format("{} says {}, but the known verdict is {}", record.winner,
                                name(record.status), name(*record.expected));
    record.status = Status::Wrong;
  } else if (record.length && family != nullptr && family->shortest != nullptr &&
             *record.length < family->shortest(instance.n)) {
    record.detail = fmt::format("{} gives a model of {} states, but the shortest has {}",
                                record.winner, *record.length, family->shortest(instance.n));
    record.status = Status::Wrong;
  }
}

/// A batch system ends a job by signalling all its processes, and may reach a worker before us. So
/// a death by a signal is only a result if we are still here a moment later.
bool was_cut_short(const portfolio::Result& result, const portfolio::Stop& stop) {
  const portfolio::Status status = result.reply.status;
  if (is_verdict(status) || status == portfolio::Status::Wrong) return false;
  const bool signalled = std::ranges::any_of(result.members, &portfolio::MemberResult::signalled);
  return stop.wait(portfolio::Seconds(signalled ? 0.2 : 0));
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
    record.detail += record.detail.empty() ? "" : "; ";
    record.detail += "ltlrace stood still during this run, so the time may be too long";
    return result;
  }
}

}  // namespace

std::string Instance::name() const {
  return file != nullptr ? file->name : instance_name(*family, n);
}

std::string Instance::text() const {
  return file != nullptr ? portfolio::read_input_file(file->path) : generate(*family, n);
}

std::string Run::title() const {
  const std::string again = repetition == 1 ? "" : fmt::format(", repetition {}", repetition);
  return one_line(fmt::format("{}, {}{}", instance.name(), config->race.name, again));
}

std::string Run::digest_suffix() const {
  const std::optional<Sort> sort = given_sort(*this);
  return sort ? "-" + sort->name() : "";
}

Record BenchContext::blank_record(const Run& run) const {
  const Instance& instance = run.instance;
  const BenchConfig& config = *run.config;
  Record record;
  record.instance = instance.name();
  if (instance.family != nullptr) {
    record.family = instance.family->name;
    record.n = instance.n;
  }
  record.expected =
      to_status(instance.family != nullptr ? instance.family->verdict : instance.file->expected);
  record.config = config.race.name;
  record.repetition = run.repetition;
  record.timeout_s = config.limits.time->count();
  record.memory_limit_mb = megabytes(config.limits.memory);
  record.cores = config.cores;
  record.host = host_;
  record.cpu = cpu_;
  record.version = version_;
  record.solver_version = config.solver_version;
  return record;
}

Measurement BenchContext::measure(const Run& run, const std::vector<int>& cores,
                                  const portfolio::Stop& stop) const {
  Measurement measurement = {blank_record(run)};
  Record& record = measurement.record;
  record.started = results::utc_now();
  std::string text;
  try {
    text = run.instance.text();
  } catch (const InputError& error) {
    record.status = Status::Error;
    record.detail = to_utf8(error.what());
    measurement.refused = true;
    return measurement;
  }
  record.digest = results::digest(text) + run.digest_suffix();
  if (!run.skip.empty()) {
    record.status = Status::Skipped;
    record.detail = run.skip;
    return measurement;
  }
  const portfolio::Setup setup = {program_, run.config->limits, cores, &stop};
  portfolio::Query query = query_for(run, text);
  if (run.instance.file != nullptr) complete_from_text(run, setup, query, measurement);
  const portfolio::Result result = run_without_pause(run.config->race, query, setup, record);
  check_against_known(run.instance, record);
  measurement.cancelled = was_cut_short(result, stop);
  measurement.refused = result.reply.status == portfolio::Status::BadInput;
  return measurement;
}

}  // namespace ltlrace::benchmarks
