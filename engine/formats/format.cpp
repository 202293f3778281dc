#include "engine/formats/format.h"

#include <algorithm>
#include <memory>
#include <set>

#include "engine/formats/assemble.h"
#include "engine/formats/declare/declare.h"
#include "engine/formats/ltlf/tools.h"
#include "engine/formats/pddl/pddl.h"
#include "engine/formats/pnml/pnml.h"
#include "engine/formats/smtlib/horn.h"
#include "engine/formats/smtlib/script.h"
#include "engine/formats/smtlib/vmt.h"
#include "engine/formats/witness/format.h"
#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "support/error.h"
#include "support/suggestion.h"
#include "support/text.h"

namespace ltlrace {
namespace {

std::string write_ltlfmt(Problem& problem) { return print(problem); }

const Format& select_format(const Source& source, const ReadOptions& options) {
  if (!options.from.empty()) return format_named(options.from);
  if (!options.domain.empty()) return format_named("pddl");
  const std::string path = lower_case(options.name);
  const auto ends_path = [&](std::string_view extension) { return path.ends_with(extension); };
  for (const Format& format : formats()) {
    if (std::ranges::none_of(format.extensions, ends_path)) continue;
    if (!format.shares_extensions || format.recognises(source.text())) return format;
  }
  return formats().front();
}

/// The marks of a formula's syntax are few, so its reader must take the whole text too.
bool is_in_format(const Source& source, const Format& format) {
  if (!format.recognises || !format.recognises(source.text())) return false;
  if (format.content != Content::Formula) return true;
  try {
    format.read(source, {});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Says which format a text is in that `tried` has refused, in place of advice that does not fit.
void fail_if_foreign(const Source& source, const Format& tried, const std::string& name,
                     const InputError& error) {
  if (tried.content != Content::Formula && tried.recognises(source.text())) return;
  for (const Format& format : formats()) {
    if (&format == &tried || !is_in_format(source, format)) continue;
    std::string message = name + ": error: this looks like " + std::string(format.description) +
                          ": read it with --from " + std::string(format.name);
    // The author may have meant the syntax that was tried, and borrowed one spelling.
    if (format.content == Content::Formula) {
      message += "\nAs " + std::string(tried.description) + ", it fails here:\n" + error.what();
    }
    throw InputError(message);
  }
  if (tried.content != Content::Formula || !smtlib::is_script(source.text())) return;
  throw InputError(name +
                   ": error: this is SMT-LIB, but has neither (set-logic HORN) nor the "
                   "annotations of VMT; if it holds Horn clauses, read it with --from horn");
}

Input read_as(const Format& format, const Source& source, const ReadOptions& options,
              std::shared_ptr<const Defines>& defines) {
  try {
    if (format.read) return format.read(source, options);
    return {parse(source.text(), {options.name, options.default_sort, options.flexible},
                  options.property ? &defines : nullptr)};
  } catch (const InputError& error) {
    fail_if_foreign(source, format, options.name, error);
    throw;
  }
}

/// A property may declare any name that it does not see, and then the helper gives way.
void rename_shadowed_helpers(Problem& problem) {
  if (problem.helpers.empty()) return;
  std::multiset<std::string> names;
  for (const Symbol symbol : problem.symbols) names.insert(symbol.name());
  for (const Sort sort : problem.sorts) names.insert(sort.values().begin(), sort.values().end());
  for (const Symbol helper : problem.helpers) {
    std::string name = helper.name();
    if (names.count(name) == 1) continue;
    while (names.contains(name)) name += '_';
    names.insert(name);
    problem.store->rename(helper, name);
  }
}

void conjoin_property(Input& input, const std::string& text, const Defines* defines) {
  Problem& problem = input.problem;
  const std::size_t known = problem.symbols.size();
  const NewNames new_names = input.system ? NewNames::Refused : NewNames::Allowed;
  input.property = parse_property(text, "--property", problem,
                                  {new_names, defines, input.definitions, input.predicates});
  if (input.filter) input.property = input.filter(problem, known, input.property);
  rename_shadowed_helpers(problem);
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
      {.name = "spot",
       .description = "a formula in Spot's syntax",
       .recognises = recognise_spot,
       .read = read_spot,
       .write = write_spot},
      {.name = "ltlf2dfa",
       .description = "a formula in LTLf2DFA's syntax",
       .recognises = recognise_ltlf2dfa,
       .read = read_ltlf2dfa,
       .write = write_ltlf2dfa},
      {.name = "aaltaf",
       .description = "a formula in aaltaf's syntax",
       .recognises = recognise_aaltaf,
       .read = read_aaltaf,
       .write = write_aaltaf},
      {.name = "horn",
       .description = "a set of Horn clauses",
       .content = Content::System,
       .extensions = {".smt2"},
       .shares_extensions = true,
       .recognises = recognise_horn,
       .read = read_horn,
       .write = write_horn,
       .inverts_verdict = true},
      {.name = "vmt",
       .description = "a transition system in VMT",
       .content = Content::System,
       .extensions = {".vmt"},
       .recognises = recognise_vmt,
       .read = read_vmt,
       .write = write_vmt},
      {.name = "pnml",
       .description = "a data Petri net",
       .content = Content::Net,
       .extensions = {".pnml", ".pnmlx"},
       .recognises = recognise_pnml,
       .read = read_pnml},
      {.name = "declare",
       .description = "a Declare model",
       .content = Content::System,
       .extensions = {".decl"},
       .recognises = recognise_declare,
       .read = read_declare},
      {.name = "pddl",
       .description = "a planning problem in PDDL",
       .content = Content::System,
       .extensions = {".pddl"},
       .recognises = recognise_pddl,
       .read = read_pddl},
  };
  return table;
}

const Format& format_named(std::string_view name, Use use) {
  const std::vector<std::string> names = format_names(use);
  if (std::ranges::count(names, name) > 0)
    return *std::ranges::find(formats(), name, &Format::name);
  std::string list;
  for (const std::string& known : names) list += (list.empty() ? "" : ", ") + known;
  throw InputError("there is no format " + quote(name) + (use == Use::Writing ? " to write" : "") +
                   suggestion(name, names) + "\nThe formats are: " + list);
}

Input read_input(std::string_view bytes, const ReadOptions& options) {
  if (bytes.size() > max_formula_bytes) {
    throw InputError(options.name + ": error: the text is larger than the limit of 256 MB");
  }
  const Source source(options.name, bytes);
  const Format& format = select_format(source, options);
  std::shared_ptr<const Defines> defines;
  Input input = read_as(format, source, options, defines);
  if ((options.partial || options.initial_zero) && format.content != Content::Net) {
    throw InputError(std::string(options.partial ? "--partial" : "--initial") +
                     " is for data Petri nets, but " + options.name + " is " +
                     std::string(format.description));
  }
  if (!options.domain.empty() && !input.pddl) {
    throw InputError("--domain is for problems in PDDL, but " + options.name + " is " +
                     std::string(format.description));
  }
  input.system = format.content != Content::Formula;
  if (format.read && options.default_sort) input.problem.default_sort = *options.default_sort;
  if (options.property) conjoin_property(input, *options.property, defines.get());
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

void settle_helpers(Input& input, Witness& trace) {
  if (!input.settle || input.problem.helpers.empty() || !trace.can_expand()) return;
  trace = expanded(std::move(trace));
  input.settle(input.problem, trace);
}

bool inverts_verdict(const Format& format, std::string_view bytes) {
  return format.inverts_verdict && !smtlib::has_command(bytes, "query");
}

const Format& format_of(std::string_view bytes, const ReadOptions& options) {
  return select_format(Source(options.name, bytes), options);
}

std::vector<std::string> format_names(Use use) {
  std::vector<std::string> names;
  for (const Format& format : formats()) {
    if (use == Use::Reading || format.write) names.emplace_back(format.name);
  }
  return names;
}

Converted convert(Problem& problem, std::string_view to) {
  const Format& format = format_named(to, Use::Writing);
  return {format.write(problem), format.extensions.empty() ? ".ltlf" : format.extensions.front(),
          format.inverts_verdict};
}

std::string show_witness(const Input& input, const Witness& witness) {
  if (!input.view || !witness.can_expand()) return witness_table(input.problem, witness);
  return witness.has_loops() ? input.view(expanded(witness)) : input.view(witness);
}

}  // namespace ltlrace
