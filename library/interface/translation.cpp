#include "library/interface/translation.h"

#include <charconv>
#include <cmath>

#include "engine/formats/declare/declare.h"
#include "engine/formats/format.h"
#include "engine/formats/pddl/pddl.h"
#include "engine/syntax/print.h"
#include "library/interface/access.h"
#include "portfolio/worker/domain_file.h"
#include "results/file/columns.h"

namespace ltlrace::library {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
v1::Type type_of(Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool: return v1::Type::boolean();
    case SortKind::Int: return v1::Type::integer();
    case SortKind::Real: return v1::Type::real();
    case SortKind::Enumeration: return v1::Type::enumeration(sort.name(), sort.values());
    case SortKind::Uninterpreted: return v1::Type::uninterpreted(sort.name());
    case SortKind::Bits: return v1::Type::bits(sort.width());
    case SortKind::Array: return v1::Type::array(type_of(sort.index()), type_of(sort.element()));
  }
  unexpected_sort(sort);
}

/// Reads no more, and no more strictly, than some call that takes this format does.
Problem least_reading(std::string_view text, const ReadOptions& reading, std::string_view format) {
  const bool for_nets = reading.partial || reading.initial_zero;  // Which `read_input` refuses.
  if (format == "pddl" && !reading.property && !for_nets) {
    // Grounding may take any time, so it is left to a call that has a limit.
    Problem empty;
    empty.default_sort = reading.default_sort.value_or(empty.default_sort);
    empty.warnings = read_pddl_model(Source(reading.name, text), reading).warnings;
    return empty;
  }
  try {
    return read_input(text, reading).problem;
  } catch (const InputError&) {
    if (format != "declare" || for_nets || !reading.domain.empty()) throw;
    // A log may have activities and values that the model does not declare.
    return read_declare_for_logs(Source(reading.name, text), reading).input.problem;
  }
}

std::vector<v1::Symbol> public_symbols(const Problem& problem) {
  using PublicRole = v1::Symbol::Role;
  std::map<Sort, v1::Type> types;  // So that the symbols share the names of an enumeration.
  const auto shared_type = [&](Sort sort) {
    const auto known = types.find(sort);
    return known != types.end() ? known->second : types[sort] = type_of(sort);
  };
  std::vector<v1::Symbol> symbols;
  for (const Symbol symbol : problem.symbols) {
    if (problem.helpers.contains(symbol)) continue;
    const PublicRole role = symbol.role() == Role::Function   ? PublicRole::Function
                            : symbol.role() == Role::Constant ? PublicRole::Constant
                                                              : PublicRole::Variable;
    symbols.push_back({symbol.name(), role, shared_type(symbol.sort())});
    for (const Sort sort : symbol.parameters())
      symbols.back().parameters.push_back(shared_type(sort));
  }
  return symbols;
}

template <class Number>
bool reads_as(const std::string& cell, Number& number) {
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  return error == std::errc() && end == cell.data() + cell.size();
}

v1::Value number_or_text(const std::string& cell) {
  if (std::int64_t whole = 0; reads_as(cell, whole) && std::to_string(whole) == cell) return whole;
  const bool has_fraction = cell.find_first_of(".eE") != std::string::npos;
  if (double real = 0; has_fraction && reads_as(cell, real) && std::isfinite(real)) return real;
  return cell;
}

v1::Value typed_cell(const results::Record& record, const results::Column& column,
                     const std::string& cell) {
  using results::Record;
  if (cell.empty()) return {};
  const auto& member = column.member;
  if (const auto* count = std::get_if<std::uint64_t Record::*>(&member)) return record.**count;
  if (const auto* count = std::get_if<std::optional<std::uint64_t> Record::*>(&member))
    return (record.**count).value();
  if (const auto* real = std::get_if<std::optional<double> Record::*>(&member))
    return (record.**real).value();
  return cell;
}

}  // namespace

std::optional<Sort> to_internal(std::optional<v1::Sort> sort) {
  if (!sort) return std::nullopt;
  return sort == v1::Sort::Real ? Sort::real() : Sort::integer();
}

ReadOptions to_internal(const v1::ParseOptions& options) {
  return {.name = options.name,
          .default_sort = to_internal(options.default_sort),
          .flexible = options.flexible,
          .from = options.format,
          .property = options.property,
          .partial = options.partial,
          .domain = options.domain.empty() && options.domain_text ? "domain" : options.domain,
          .domain_text = options.domain_text,
          .initial_zero = options.initial_zero.value_or(false)};
}

ReadOptions reading_of(const v1::Source& source) {
  return portfolio::with_domain(source.text(), to_internal(source.options()));
}

v1::Verdict to_public(Verdict verdict) {
  if (verdict == Verdict::Unknown) return v1::Verdict::Unknown;
  return verdict == Verdict::Sat ? v1::Verdict::Sat : v1::Verdict::Unsat;
}

v1::Sort to_default_sort(Sort sort) { return sort.is_real() ? v1::Sort::Real : v1::Sort::Int; }

// NOLINTNEXTLINE(misc-no-recursion): as for `type_of`.
v1::Value to_public(const Value& value, Sort sort) {
  using PublicKind = v1::Value::Kind;
  switch (sort.kind()) {
    case SortKind::Bool: return value.is_true();
    case SortKind::Int: return v1::Access::value(PublicKind::Int, value.number());
    case SortKind::Real: return v1::Access::value(PublicKind::Real, value.number());
    case SortKind::Bits: return v1::Access::value(PublicKind::Bits, value.number(), sort.width());
    case SortKind::Enumeration:
    case SortKind::Uninterpreted: return element_name(sort, value.position());
    case SortKind::Array: break;
  }
  v1::Value::Entries exceptions;
  for (const auto& [index, element] : value.exceptions())
    exceptions.emplace_back(to_public(index, sort.index()), to_public(element, sort.element()));
  return v1::Value::array(to_public(value.otherwise(), sort.element()), std::move(exceptions));
}

v1::Run to_public(const results::Record& record) {
  v1::Run run = {.instance = record.instance,
                 .family = record.family,
                 .n = record.n,
                 .config = record.config,
                 .repetition = record.repetition,
                 .status = std::string(name(record.status)),
                 .wall_s = record.wall_s,
                 .cpu_s = record.cpu_s,
                 .peak_mb = record.peak_mb,
                 .effort = record.effort,
                 .timeout_s = record.timeout_s,
                 .cells = {record.added.begin(), record.added.end()}};
  for (const results::Column& column : results::columns()) {
    // A formatted text has the apostrophe that guards it from spreadsheets.
    const auto* text = std::get_if<std::string results::Record::*>(&column.member);
    std::string cell = text != nullptr ? record.**text : format_cell(record, column);
    run.row.emplace_back(column.name, typed_cell(record, column, cell));
    if (!cell.empty()) run.cells.emplace(column.name, std::move(cell));
  }
  for (const auto& [title, cell] : record.added) run.row.emplace_back(title, number_or_text(cell));
  return run;
}

FormulaFacts facts_of(const v1::Source& source) {
  ReadOptions reading = reading_of(source);
  const std::string_view format = format_of(source.text(), reading).name;
  const Problem problem = least_reading(source.text(), reading, format);
  return {std::string(format),
          to_default_sort(problem.default_sort),
          problem.expected ? std::optional(to_public(*problem.expected)) : std::nullopt,
          problem.warnings,
          public_symbols(problem),
          std::move(reading.domain),
          std::move(reading.domain_text)};
}

}  // namespace ltlrace::library
