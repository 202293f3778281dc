#include "engine/user_encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "engine/error.h"
#include "engine/formats/smtlib/script.h"
#include "engine/formats/smtlib/vmt_writer.h"
#include "engine/syntax/print.h"
#include "engine/transform/pipeline.h"
#include "engine/witness/array_values.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace {
namespace {

smtlib::NamedText formula_text(const Problem& problem) {
  smtlib::NamedText named{print(problem), {}, {}};
  for (const Symbol symbol : problem.symbols) {
    if (symbol.name().find_first_of("|\\") != std::string::npos)
      throw Unsupported("SMT-LIB cannot spell " + quote(symbol.name()) +
                        R"(; with format = "vmt", all names are plain)");
    named.symbols.emplace(symbol, symbol.name());
  }
  for (const Sort sort : problem.sorts) {
    if (sort.is_uninterpreted()) named.sorts.emplace(sort, sort.name());
  }
  return named;
}

/// A query has numbers for the values of an enumeration, also within an array.
bool stands_for(Sort given, Sort wanted) {
  const auto alike = [](Sort a, Sort b) {
    return a == b || (a.is_numeric() && (b.is_numeric() || b.is_enumeration()));
  };
  for (; given.is_array() && wanted.is_array();
       given = given.element(), wanted = wanted.element()) {
    if (!alike(given.index(), wanted.index())) return false;
  }
  return alike(given, wanted);
}

class EncodingSearch {
 public:
  /// `outputs` are the symbols to which a witness gives values.
  EncodingSearch(Task& task, const UserProgram& program, smtlib::NamedText file,
                 std::vector<Symbol> outputs)
      : task_(task), program_(program), file_(std::move(file)), outputs_(std::move(outputs)) {
    for (const auto& [sort, name] : file_.sorts) signature_.sorts.emplace(name, sort);
  }

  Outcome run(const EncodingOpener& open) {
    const std::unique_ptr<QuerySource> source = open(program_, file_.text);
    for (std::size_t bound = 0; task_.allows(bound); ++bound) {
      task_.effort.throw_if_cancelled();
      const std::vector<Term> assertions = read(source->query(bound), bound);
      const std::unique_ptr<Solver> solver =
          task_.solvers.make({.features = features_of(used_), .single_query = true});
      for (const Term assertion : assertions) solver->add(assertion);
      if (solver->check() == Verdict::Sat) return Outcome::sat(witness(*solver, bound + 1));
    }
    return Outcome::unknown(
        UnknownCause::Incomplete,
        fmt::format("the encoding {} gave no model of at most {}", quote(program_.name),
                    counted(task_.bound.value() + 1, "state")));
  }

 private:
  [[noreturn]] void fail(std::size_t bound, const std::string& why) const {
    throw SolverFailure(fmt::format("the encoding {} printed no query for k = {}: {}",
                                    quote(program_.name), bound, why));
  }

  std::vector<Term> read(const std::string& text, std::size_t bound) try {
    const Source source("its output", text);
    smtlib::TermBuilder builder(source, task_.store());
    const smtlib::Script script = smtlib::read_script(builder, smtlib::Dialect::Vmt, &signature_);
    if (script.assertions.empty() && text.find("(check-sat)") == std::string::npos)
      fail(bound, trim(text).empty() ? "its output is empty" : "its output has no (assert ...)");
    if (!script.annotations.empty())
      source.fail(
          script.annotations[0].offset,
          "the attribute " + quote(script.annotations[0].keyword) + " has no meaning in a query");
    std::vector<Term> assertions;
    for (const smtlib::Assertion& assertion : script.assertions) {
      if (assertion.formula.has(Trait::Temporal))
        source.fail(assertion.offset, "a query has no temporal operators");
      assertions.push_back(assertion.formula);
    }
    // The solver is also asked for the values of names that nothing constrains.
    used_ = assertions;
    declared_.clear();
    for (const smtlib::Declared& name : script.declared) {
      declared_.emplace(name.written, name.symbol);
      if (name.arity == 0) used_.push_back(task_.store().leaf(name.symbol));
    }
    return assertions;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    fail(bound, std::string(message.substr(0, message.find('\n'))));
  }

  /// What the query calls by the first of these names that it declares. Null if it has none.
  Symbol find(Symbol meant, std::initializer_list<std::string> names, std::size_t bound) const {
    for (const std::string& name : names) {
      const auto found = declared_.find(name);
      if (found == declared_.end()) continue;
      std::vector<Sort> parameters = meant.parameters();
      if (task_.problem.flexible && meant.role() == Role::Function && program_.format != "vmt")
        parameters.insert(parameters.begin(), Sort::integer());
      if (stands_for(found->second.sort(), meant.sort()) &&
          std::ranges::equal(found->second.parameters(), parameters, stands_for))
        return found->second;
      fail(bound, fmt::format("it declares {} with other sorts than {} has", quote(name),
                              quote(meant.name())));
    }
    return {};
  }

  /// What the query leaves out may have any value.
  Witness witness(Solver& solver, std::size_t length) const {
    Witness witness;
    witness.length = length;
    const auto value_of = [&](Symbol symbol) {
      return symbol ? solver.value(task_.store().leaf(symbol)) : Value();
    };
    for (const Symbol symbol : outputs_) {
      const auto named = file_.symbols.find(symbol);
      const std::string name = named == file_.symbols.end() ? "|" : named->second;
      if (symbol.role() == Role::Variable) {
        for (std::size_t state = 0; state < length; ++state)
          witness.variables[symbol].push_back(
              value_of(find(symbol, {fmt::format("{}@{}", name, state)}, length - 1)));
        continue;
      }
      const Symbol rigid = find(symbol, {name, name + "@", name + "@0"}, length - 1);
      if (symbol.role() == Role::Constant) witness.constants[symbol] = value_of(rigid);
      if (symbol.role() == Role::Function)
        witness.functions[symbol] = rigid ? solver.interpretation(rigid) : Interpretation();
    }
    for (const auto& entry : file_.sorts) {
      const auto has_sort = [&](Term term) {
        Sort sort = term.sort();
        while (sort.is_array() && sort.index() != entry.first) sort = sort.element();
        return sort.is_array() || sort == entry.first;
      };
      witness.domains[entry.first] =
          std::ranges::any_of(subterms(used_), has_sort) ? solver.domain_size(entry.first) : 1;
    }
    // A solver gives an array entries outside an enumeration too.
    const auto trim_array = [&](Value& value, Sort sort) {
      if (sort.is_array()) value = witness::within_sort(value, sort, witness);
    };
    for (auto& [constant, value] : witness.constants) trim_array(value, constant.sort());
    for (auto& [variable, values] : witness.variables) {
      for (Value& value : values) trim_array(value, variable.sort());
    }
    return witness;
  }

  Task& task_;
  const UserProgram& program_;
  smtlib::NamedText file_;
  std::vector<Symbol> outputs_;
  /// Queries share their names, so that `terms` counts a term once, as for a built-in strategy.
  smtlib::Signature signature_;
  // Of the latest query.
  std::map<std::string, Symbol, std::less<>> declared_;
  std::vector<Term> used_;
};

}  // namespace

Outcome run_user_encoding(Task& task, const UserProgram& program, std::span<const Pass> passes,
                          const EncodingOpener& open) {
  if (!open) throw Unsupported("only a worker can run the program of an encoding");
  if (program.format != "vmt")
    return EncodingSearch(task, program, formula_text(task.problem), task.problem.symbols)
        .run(open);
  const Pipeline pipeline(task.problem, passes, true);
  const TransitionSystem& system = pipeline.system();
  Outcome outcome =
      EncodingSearch(task, program, smtlib::vmt_text(task.store(), system), system.outputs)
          .run(open);
  if (!outcome.witness) return outcome;
  for (const Sort sort : system.sorts) outcome.witness->domains.try_emplace(sort, 1);
  outcome.witness = pipeline.witness_back(std::move(*outcome.witness));
  return outcome;
}

}  // namespace ltlrace
