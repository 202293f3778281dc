#include "engine/formats/format.h"

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "engine/witness/format.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

std::string write_ltlfmt(Problem& problem) { return print(problem); }

const Format& select_format(const Source& source, const ReadOptions& options) {
  if (!options.from.empty()) return format_named(options.from);
  const std::string path = lower_case(options.name);
  const auto ends_path = [&](std::string_view extension) { return path.ends_with(extension); };
  for (const Format& format : formats()) {
    if (std::ranges::none_of(format.extensions, ends_path)) continue;
    if (!format.shares_extensions || format.recognises(source.text())) return format;
  }
  return formats().front();
}

/// Says which format a text is in that `tried` has refused, in place of advice that does not fit.
void fail_if_foreign(const Source& source, const Format& tried) {
  if (tried.read && tried.recognises && tried.recognises(source.text())) return;
  for (const Format& format : formats()) {
    if (&format == &tried || !format.recognises || !format.recognises(source.text())) continue;
    source.fail(0, "this looks like " + std::string(format.description) + ", not " +
                       std::string(tried.description) + ": read it with --from " +
                       std::string(format.name));
  }
}

Input read_as(const Format& format, const Source& source, const ReadOptions& options) {
  try {
    if (format.read) return format.read(source, options);
    return {parse(source.text(), {options.name, options.default_sort, options.flexible})};
  } catch (const InputError&) {
    fail_if_foreign(source, format);
    throw;
  }
}

void conjoin_property(Input& input, const std::string& text) {
  Problem& problem = input.problem;
  const std::size_t known = problem.symbols.size();
  input.property = parse_property(text, "--property", problem,
                                  input.system ? NewNames::Refused : NewNames::Allowed);
  problem.conjuncts.push_back({input.property});
  problem.formula = conjoin(*problem.store, problem.conjuncts);
  problem.expected.reset();
  // The reader's view would hide the symbols that the property declared.
  if (problem.symbols.size() > known) input.view = nullptr;
}

}  // namespace

std::span<const Format> formats() {
  static const std::vector<Format> table = {
      {.name = "ltlfmt",
       .description = "a formula in ltlrace's syntax",
       .extensions = {".ltlfmt", ".ltlf", ".ltl", ".pltl"},
       .write = write_ltlfmt},
  };
  return table;
}

const Format& format_named(std::string_view name) {
  std::vector<std::string_view> names;
  std::string list;
  for (const Format& format : formats()) {
    if (format.name == name) return format;
    list.append(list.empty() ? "" : ", ").append(names.emplace_back(format.name));
  }
  throw InputError("there is no format " + quote(name) + suggestion(name, names) +
                   "\nThe formats are: " + list);
}

Input read_input(std::string_view bytes, const ReadOptions& options) {
  if (bytes.size() > max_formula_bytes) {
    throw InputError(options.name + ": error: the text is larger than the limit of 256 MB");
  }
  const Source source(options.name, bytes);
  const Format& format = select_format(source, options);
  Input input = read_as(format, source, options);
  if (options.partial && format.content != Content::Net) {
    throw InputError("--partial is for data Petri nets, but " + options.name + " is " +
                     std::string(format.description));
  }
  input.system = format.content != Content::Formula;
  if (options.property) conjoin_property(input, *options.property);
  return input;
}

void negate(Input& input) {
  Problem& problem = input.problem;
  if (input.property) {
    problem.conjuncts.back().formula = problem.store->make(Kind::Not, {input.property});
  } else if (input.system) {
    throw InputError("-v asks whether every model has a property: give one with --property");
  } else {
    problem.conjuncts = {{problem.store->make(Kind::Not, {problem.formula}), 1, 1}};
  }
  problem.formula = conjoin(*problem.store, problem.conjuncts);
  problem.expected.reset();
}

std::string show_witness(const Input& input, const Witness& witness) {
  return input.view ? input.view(witness) : witness_table(input.problem, witness);
}

}  // namespace ltlrace
