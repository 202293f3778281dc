#include "library/interface/wire.h"

#include "library/interface/access.h"

namespace ltlrace::library {
namespace {

template <class... Values>
void transfer_all(Wire& wire, Values&... values) {
  (transfer(wire, values), ...);
}

}  // namespace

void transfer(Wire& wire, std::string& text) {
  const std::size_t size = wire.transfer_count(text.size());
  if (wire.reading()) text.resize(size);
  wire.transfer(text.data(), size);
}

void transfer(Wire& wire, std::map<std::string, std::string>& map) {
  std::vector<std::pair<std::string, std::string>> entries(map.begin(), map.end());
  transfer(wire, entries);
  if (wire.reading()) map = {entries.begin(), entries.end()};
}

// NOLINTBEGIN(misc-no-recursion): arrays nest at most `max_array_depth` deep.

void transfer(Wire& wire, v1::Type& type) {
  using Kind = v1::Type::Kind;
  Kind kind = type.kind();
  std::string name = type.name();
  std::vector<std::string> elements;
  if (kind == Kind::Enumeration) elements = type.elements();
  std::uint32_t width = kind == Kind::Bits ? type.width() : 0;
  transfer_all(wire, kind, name, elements, width);
  v1::Type index = type.kind() == Kind::Array ? type.index() : v1::Type();
  v1::Type element = type.kind() == Kind::Array ? type.element() : v1::Type();
  if (kind == Kind::Array) {
    transfer(wire, index);
    transfer(wire, element);
  }
  if (!wire.reading()) return;
  switch (kind) {
    case Kind::Bool: type = v1::Type::boolean(); break;
    case Kind::Int: type = v1::Type::integer(); break;
    case Kind::Real: type = v1::Type::real(); break;
    case Kind::Enumeration: type = v1::Type::enumeration(name, std::move(elements)); break;
    case Kind::Uninterpreted: type = v1::Type::uninterpreted(name); break;
    case Kind::Bits: type = v1::Type::bits(width); break;
    case Kind::Array: type = v1::Type::array(index, element); break;
  }
}

static void put_value(Wire& wire, const v1::Value& value) {
  using Kind = v1::Value::Kind;
  put(wire, value.kind());
  switch (value.kind()) {
    case Kind::Missing: return;
    case Kind::Bool: return put(wire, value.to_bool());
    case Kind::Float: return put(wire, value.to_double());
    case Kind::Text: return put(wire, value.str());
    case Kind::Bits: put(wire, value.width()); [[fallthrough]];
    case Kind::Int:
    case Kind::Real:
      return value.fits_int64() ? put(wire, true, value.to_int64()) : put(wire, false, value.str());
    case Kind::Array: break;
  }
  put_value(wire, value.otherwise());
  wire.transfer_count(value.exceptions().size());
  for (const auto& [index, element] : value.exceptions()) {
    put_value(wire, index);
    put_value(wire, element);
  }
}

static v1::Value take_value(Wire& wire) {
  using Kind = v1::Value::Kind;
  const auto kind = take<Kind>(wire);
  switch (kind) {
    case Kind::Missing: return {};
    case Kind::Bool: return take<bool>(wire);
    case Kind::Float: return take<double>(wire);
    case Kind::Text: return take<std::string>(wire);
    case Kind::Bits:
    case Kind::Int:
    case Kind::Real: {
      const std::uint32_t width = kind == Kind::Bits ? take<std::uint32_t>(wire) : 0;
      if (take<bool>(wire)) return v1::Access::value(kind, take<std::int64_t>(wire), width);
      return v1::Access::value(kind, Number::parse(take<std::string>(wire)).value(), width);
    }
    case Kind::Array: break;
  }
  v1::Value otherwise = take_value(wire);
  v1::Value::Entries exceptions(wire.transfer_count(0));
  for (auto& [index, element] : exceptions) {
    index = take_value(wire);
    element = take_value(wire);
  }
  return v1::Value::array(std::move(otherwise), std::move(exceptions));
}

// NOLINTEND(misc-no-recursion)

void transfer(Wire& wire, v1::Value& value) {
  wire.reading() ? void(value = take_value(wire)) : put_value(wire, value);
}

// The binding does not compile unless it lists every member.
#define LTLRACE_MEMBERS(Type, ...)         \
  void transfer(Wire& wire, Type& value) { \
    auto& [__VA_ARGS__] = value;           \
    transfer_all(wire, __VA_ARGS__);       \
  }

LTLRACE_MEMBERS(v1::Access::Column, title, kind, bytes, ends, numbers, floats, decimals, rows,
                changes, changes_before)

void transfer(Wire& wire, v1::Table& table) {
  const auto& columns = v1::Access::columns(table);
  for (std::size_t i = 0, count = wire.transfer_count(columns.size()); i < count; ++i)
    wire.reading() ? v1::Access::add(table, take<v1::Access::Column>(wire))
                   : put(wire, *columns[i]);
}

LTLRACE_MEMBERS(v1::Progress, stage, done, total, detail)

/// The rest is for the caller's side alone.
void transfer(Wire& wire, v1::Control& value) {
  transfer_all(wire, value.on_warning, value.on_note, value.on_progress);
}

LTLRACE_MEMBERS(v1::ParseOptions, name, default_sort, flexible, format, property, partial,
                initial_zero, domain, domain_text)

void transfer(Wire& wire, v1::Source& value) { put(wire, value.text(), value.options()); }

template <>
v1::Source take<v1::Source>(Wire& wire) {
  auto text = take<std::string>(wire);
  return v1::Source(std::move(text), take<v1::ParseOptions>(wire));
}

LTLRACE_MEMBERS(v1::Symbol, name, role, type, parameters)
LTLRACE_MEMBERS(FormulaFacts, format, default_sort, expected, warnings, symbols, domain,
                domain_text)
LTLRACE_MEMBERS(v1::ConvertOptions, format, validity)

LTLRACE_MEMBERS(v1::Interpretation, name, table, otherwise)
LTLRACE_MEMBERS(v1::Witness, size, variables, constants, functions, json, text)
LTLRACE_MEMBERS(v1::Conjunct, name, formula, line, column, needed)
LTLRACE_MEMBERS(v1::Certificate, script, detail, time)
LTLRACE_MEMBERS(v1::Optimality, proved, detail, least_size)
LTLRACE_MEMBERS(v1::Plan, text, length, metric)
LTLRACE_MEMBERS(v1::MemberReport, config, status, detail, wall)
LTLRACE_MEMBERS(v1::Statistics::Phases, encode, solver, check, terms)
LTLRACE_MEMBERS(v1::Statistics, wall, effort, solver_calls, phases, setup)
LTLRACE_MEMBERS(v1::Decision, verdict, cause, status, detail, config, default_sort, model, size,
                checked, planning, plan, core, certificate, shortest, optimal, vacuous, interrupted,
                model_failure, statistics, members)
LTLRACE_MEMBERS(v1::DecideOptions, config, time_limit, memory_limit, bound, model, shortest,
                optimize, core, certificate, cores, suite, backend, on_verdict, on_model_text)
LTLRACE_MEMBERS(v1::Verification, validity, search)

LTLRACE_MEMBERS(v1::Evidence, name, text, table, stream)
LTLRACE_MEMBERS(v1::LogOptions, case_column, activity_column, time_column, decimal_sign, strict)
LTLRACE_MEMBERS(v1::ConstraintCounts, name, text, satisfied, vacuous, violated, unchecked,
                activations)
LTLRACE_MEMBERS(v1::Deviation, event, activity, line, constraint, reason)
LTLRACE_MEMBERS(v1::CaseResult, name, events, status, deviation)
LTLRACE_MEMBERS(v1::Conformance, cases, events, accepted, rejected, unchecked, constraints,
                examples)
LTLRACE_MEMBERS(v1::CheckReport, status, cause, detail, log, plan)
LTLRACE_MEMBERS(v1::CheckOptions, time_limit, validity, log, on_case)
LTLRACE_MEMBERS(v1::Outlook, satisfied, permanent, constraint, case_name, row)
LTLRACE_MEMBERS(v1::MonitorOptions, log, look_ahead, before_reading)

LTLRACE_MEMBERS(v1::Soundness::Counterexample, kind, transitions, table, model, explanation)
LTLRACE_MEMBERS(v1::Soundness::Transition, id, label, fires)
LTLRACE_MEMBERS(v1::Soundness, can_complete, completes_properly, stuck, leftover, unbounded,
                transitions, obstacle, warnings)
LTLRACE_MEMBERS(v1::Consistency::Flaw, present, causes)
LTLRACE_MEMBERS(v1::Consistency::Trace, extension, text, path)
LTLRACE_MEMBERS(v1::Consistency::Requirement, name, text, redundant, vacuous, trace)
LTLRACE_MEMBERS(v1::Consistency::Activity, name, dead)
LTLRACE_MEMBERS(v1::Consistency, consistent, requirements, activities, conflict, perhaps_needless,
                has_assumptions, only_short, longest_model, obstacle, warnings)
LTLRACE_MEMBERS(v1::Analysis, result, soundness, consistency, undecided, interrupted)
LTLRACE_MEMBERS(v1::AnalyzeOptions, time_limit, memory_limit, trace_format, trace_folder)

LTLRACE_MEMBERS(v1::Run, instance, family, n, config, repetition, status, wall_s, cpu_s, peak_mb,
                effort, timeout_s, cells, row)
LTLRACE_MEMBERS(v1::RunReport, run, title, outcome, failed)
LTLRACE_MEMBERS(v1::OwnFamily, name, formula, expected, format, default_sort)
LTLRACE_MEMBERS(v1::OwnEncoding, name, script, format)
LTLRACE_MEMBERS(v1::SlurmOptions, shards, sbatch)
LTLRACE_MEMBERS(v1::BenchOptions, targets, families, filters, configs, out, if_exists, time_limit,
                cpu_limit, memory_limit, cores, race_cores, repeat, skip_after, reading, certify,
                logs, label, shard, except, slurm, own_families, own_encodings, on_run)
LTLRACE_MEMBERS(v1::BenchReport, runs, table, rows, alarms, wrong, refused, lost, interrupted)
LTLRACE_MEMBERS(v1::PlannedRuns, runs, longest, cores)
LTLRACE_MEMBERS(v1::FrontierOptions, least, most, precision)
LTLRACE_MEMBERS(v1::Instance, name, text)
LTLRACE_MEMBERS(v1::GenerateOptions, suite, expect)

LTLRACE_MEMBERS(v1::ReportOptions, figure, table, filters, configs, names, pool_seeds, metric,
                spread, baseline, title, size, x_axis, y_axis, per_instance, overwrite)
LTLRACE_MEMBERS(v1::Thresholds, time, effort, memory, floor, use_time, use_effort, any_host,
                any_solver)
LTLRACE_MEMBERS(v1::CompareOptions, format, filters, pool_seeds, all, thresholds)
LTLRACE_MEMBERS(v1::Comparison, outcome, text)
LTLRACE_MEMBERS(v1::MergeOptions, overwrite)
LTLRACE_MEMBERS(v1::MergeReport, rows, missing, wrong, faults, text)

LTLRACE_MEMBERS(v1::ReduceOptions, config, out, against, suite, match, time_limit, memory_limit,
                cores)
LTLRACE_MEMBERS(v1::Reduction, text, reading, tests, interrupted)
LTLRACE_MEMBERS(v1::TrackOptions, commits, build, build_limit, bisect, max_pairs, thresholds)
LTLRACE_MEMBERS(v1::TrackReport, changes, rows, interrupted)
LTLRACE_MEMBERS(v1::TuneOptions, members, budget, hold_out, seed, vary_options)
LTLRACE_MEMBERS(v1::TuneReport, members, text, runs, wrong, interrupted)

#undef LTLRACE_MEMBERS

}  // namespace ltlrace::library
