// A state holds one fact: `predicate` says which predicate, and its k-th Int argument is `int<k>`,
// whichever it is. Facts are the initial states, and rules the steps. A query ends the word.
#include "engine/formats/smtlib/horn.h"

#include <algorithm>
#include <map>

#include "engine/formats/assemble.h"
#include "engine/formats/smtlib/clauses.h"
#include "engine/formats/smtlib/elimination.h"
#include "engine/formats/smtlib/system_formula.h"
#include "engine/formats/smtlib/vmt.h"
#include "support/text.h"

namespace ltlrace {
namespace smtlib {
namespace {

/// `int`, `bits32_` or `array_int_int_`.
std::string name_stem(Sort sort) {
  std::string stem;
  for (const char letter : lower_case(sort.name())) {
    if (letter == '[' && stem.ends_with("bits")) continue;
    const bool mark = letter == '[' || letter == ']' || letter == ',' || letter == ' ';
    if (!mark || !stem.ends_with('_')) stem += mark ? '_' : letter;
  }
  return stem;
}

/// Variables that clauses share, since no two of those clauses are applied in one state.
class VariablePool {
 public:
  VariablePool(Problem& problem, Names& names, std::string prefix)
      : problem_(problem), names_(names), prefix_(std::move(prefix)) {}

  /// Makes all the variables free to be taken again.
  void restart() { taken_.clear(); }

  Term take(Sort sort) {
    std::vector<Term>& variables = variables_[sort];
    const std::size_t position = taken_[sort]++;
    if (position == variables.size()) {
      const std::string name = prefix_ + name_stem(sort) + std::to_string(position + 1);
      variables.push_back(problem_.store->fresh(Role::Variable, names_.claim(name), sort));
      problem_.symbols.push_back(variables.back().symbol());
    }
    return variables[position];
  }

 private:
  Problem& problem_;
  Names& names_;
  std::string prefix_;
  std::map<Sort, std::vector<Term>> variables_;
  std::map<Sort, std::size_t> taken_;
};

/// A predicate, as a location of the system.
struct Location {
  std::string written;
  std::vector<Term> arguments;
  /// It stands in for the body of queries that have no predicate.
  bool artificial = false;
};

std::string show_derivation(const std::vector<Location>& locations, Term selector,
                            const Witness& witness) {
  std::vector<std::vector<std::string>> rows = {{"state", "fact"}};
  for (std::size_t state = 0; state < witness.length; ++state) {
    const Number index = selector ? value_at(witness, selector.symbol(), state) : 0;
    const Location& location = locations.at(static_cast<std::size_t>(index.to_int64().value()));
    std::string arguments;
    for (const Term variable : location.arguments) {
      arguments += (arguments.empty() ? "(" : ", ") + text_at(witness, variable.symbol(), state);
    }
    if (!arguments.empty()) arguments += ')';
    if (!location.artificial) rows.push_back({std::to_string(state), location.written + arguments});
  }
  rows.push_back({"", "false"});
  return align_columns(rows);
}

class HornReader {
 public:
  HornReader(const Source& source, Input& input)
      : source_(source),
        input_(input),
        problem_(input.problem),
        store_(*problem_.store),
        builder_(source, store_) {}

  WitnessView read() {
    const Script script = read_script(builder_, Dialect::Horn);
    if (!script.annotations.empty()) {
      const Annotation& annotation = script.annotations.front();
      source_.fail(annotation.offset, "the attribute " + quote(annotation.keyword) +
                                          " has no meaning in Horn clauses");
    }
    if (script.assertions.empty()) source_.fail(0, "there is no clause: expected (assert ...)");
    const bool asks = check_commands(script);
    // To a query, Z3 says `sat` if it can be derived.
    if (script.status)
      problem_.expected = (script.status == Verdict::Sat) == asks ? Verdict::Sat : Verdict::Unsat;
    for (const Assertion& assertion : script.assertions) {
      for (Clause& clause : clauses_of(builder_, assertion)) {
        check_head(assertion, clause);
        add_clause(std::move(clause));
      }
    }
    for (const auto& [name, term] : script.named_terms) {
      if (term.size() == 0 && !term.has(Trait::Bound)) input_.definitions.emplace_back(name, term);
    }
    declare_locations(script);
    assemble();
    return [locations = std::move(locations_), selector = selector_](const Witness& witness) {
      return show_derivation(locations, selector, witness);
    };
  }

 private:
  /// Returns whether the clauses are given as Z3's rules and queries.
  bool check_commands(const Script& script) {
    using enum Assertion::Command;
    const Assertion& first = script.assertions.front();
    std::size_t queries = 0;
    for (const Assertion& assertion : script.assertions) {
      if (assertion.formula.has(Trait::Temporal))
        source_.fail(assertion.offset, "temporal operators have no meaning in Horn clauses");
      if ((assertion.command == Assert) != (first.command == Assert)) {
        source_.fail(assertion.offset,
                     "beside 'rule' and 'query', Z3 takes an 'assert' for an axiom and not for a "
                     "clause; write all clauses in one way");
      }
      if (assertion.command != Query || ++queries != 2) continue;
      problem_.warnings.push_back(source_.warning(
          assertion.offset, "there are several queries: a model is a derivation of any of them"));
    }
    if (first.command == Assert && has_command(source_.text(), "declare-var")) {
      source_.fail(first.offset,
                   "'declare-var' is for 'rule' and 'query': in an 'assert', bind each variable "
                   "with 'forall'");
    }
    if (first.command != Assert && queries == 0)
      source_.fail(first.offset, "there are rules, but nothing is asked: expected (query ...)");
    return queries > 0;
  }

  /// A negated predicate would change sides, where Z3 takes it for "cannot be derived".
  void check_head(const Assertion& assertion, const Clause& clause) const {
    if (assertion.command == Assertion::Command::Rule && !clause.head) {
      source_.fail(assertion.offset,
                   "the head of a rule must be a predicate; to ask about it, use (query ...)");
    }
    if (assertion.command == Assertion::Command::Query && clause.head) {
      source_.fail(assertion.offset, "a negated predicate is not supported in a query");
    }
  }

  /// A word is never empty, so `constraint -> false` becomes a fact and a query.
  void add_clause(Clause clause) {
    if (!clause.body && !clause.head) {
      if (!query_) {
        const Term unit = store_.boolean(true);
        const Sort truth = Sort::boolean();
        query_ = store_.apply(store_.declare(Role::Function, "query", truth, {truth}), {&unit, 1});
        queries_.push_back({.body = query_, .offset = clause.offset});
      }
      clause.head = query_;
    }
    for (const Term atom : {clause.body, clause.head}) {
      if (atom) indices_.emplace(atom.symbol(), 0);
    }
    (!clause.body ? facts_ : clause.head ? rules_ : queries_).push_back(std::move(clause));
  }

  void declare_locations(const Script& script) {
    std::vector<Declared> used = script.declared;
    if (query_) used.push_back({query_.symbol(), ""});
    std::erase_if(used, [&](const Declared& one) { return !indices_.contains(one.symbol); });
    std::vector<std::string> values;
    values.reserve(used.size());
    for (const Declared& predicate : used) values.push_back(names_.claim(predicate.symbol.name()));
    if (used.size() > 1) {
      problem_.sorts.push_back(store_.declare_enumeration("Predicate", std::move(values)));
      selector_ = store_.fresh(Role::Variable, names_.claim("predicate"), problem_.sorts.back());
      problem_.symbols.push_back(selector_.symbol());
    }
    VariablePool pool(problem_, names_, "");
    for (const Declared& predicate : used) {
      indices_[predicate.symbol] = locations_.size();
      Location& location = locations_.emplace_back();
      location.written = predicate.written;
      location.artificial = query_ && predicate.symbol == query_.symbol();
      pool.restart();
      for (std::size_t i = 0; i < predicate.arity; ++i) {
        location.arguments.push_back(pool.take(predicate.symbol.parameters()[i]));
      }
    }
  }

  /// The first state applies a fact, and also a rule or a query, so facts have locals of their own.
  void assemble() {
    VariablePool initial(problem_, names_, "initial_");
    VariablePool local(problem_, names_, "local_");
    const auto add = [&](Term formula, const std::vector<Clause>& clauses) {
      add_conjunct(problem_, source_, formula, clauses.empty() ? 0 : clauses.front().offset);
    };
    add(any_of(facts_, initial), facts_);
    add(in_every_step(store_, any_of(rules_, local)), rules_);
    const Term last = store_.make(Kind::WeakTomorrow, {store_.boolean(false)});
    add(store_.make(Kind::Eventually, {store_.make(Kind::And, {any_of(queries_, local), last})}),
        queries_);
  }

  Term any_of(const std::vector<Clause>& clauses, VariablePool& locals) {
    std::vector<Term> choices;
    choices.reserve(clauses.size());
    for (const Clause& clause : clauses) choices.push_back(translate(clause, locals));
    return builder_.make(Kind::Or, choices);
  }

  Term translate(const Clause& clause, VariablePool& locals) {
    std::vector<Link> links;
    if (clause.body) link(clause.body, false, links);
    if (clause.head) link(clause.head, static_cast<bool>(clause.body), links);
    locals.restart();
    return builder_.make(Kind::And,
                         eliminate_variables(builder_, links, clause.constraints,
                                             [&](Sort sort) { return locals.take(sort); }));
  }

  void link(Term atom, bool in_next_state, std::vector<Link>& links) {
    const auto add = [&](Term argument, Term variable) {
      links.emplace_back(argument, in_next_state ? builder_.next_value(variable) : variable);
    };
    const std::size_t index = indices_.at(atom.symbol());
    if (selector_) add(store_.element(selector_.sort(), index), selector_);
    const std::vector<Term>& variables = locations_[index].arguments;
    for (std::size_t i = 0; i < variables.size(); ++i) add(atom[i], variables[i]);
  }

  const Source& source_;
  Input& input_;
  Problem& problem_;
  TermStore& store_;
  TermBuilder builder_;
  Names names_;
  std::vector<Clause> facts_;
  std::vector<Clause> rules_;
  std::vector<Clause> queries_;
  Term query_;
  std::map<Symbol, std::size_t> indices_;  // Of the predicates that occur, into `locations_`.
  std::vector<Location> locations_;
  Term selector_;  // Null where there is only one location.
};

}  // namespace
}  // namespace smtlib

namespace {

/// Any other script is a question to an SMT solver, whose `sat` must not be taken for Horn's.
bool declares_only_predicates(std::string_view text) try {
  SExpressionReader reader(text);
  while (const std::optional<SExpression> command = reader.next()) {
    const bool declares = command->starts_with("declare-fun") ||
                          command->starts_with("declare-const") ||
                          command->starts_with("declare-sort");
    if (declares && !command->items.back().is_symbol("Bool")) return false;
  }
  return true;
} catch (const SExpressionError&) {
  return true;  // The reader will say where.
}

}  // namespace

bool recognise_horn(std::string_view text) {
  constexpr std::string_view command = "set-logic";
  if (!smtlib::is_script(text)) return false;
  if (smtlib::has_command(text, "declare-rel") || smtlib::has_command(text, "rule")) return true;
  if (!smtlib::has_command(text, command)) {
    return smtlib::has_command(text, "forall", true) && smtlib::has_command(text, "assert") &&
           smtlib::has_command(text, "declare-fun") && !recognise_vmt(text) &&
           declares_only_predicates(text);
  }
  for (std::size_t at = text.find(command); at != std::string_view::npos; at = text.find(command)) {
    text.remove_prefix(at + command.size());
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n|")));
    if (lower_case(text.substr(0, 4)) == "horn") return true;
  }
  return false;
}

Input read_horn(const Source& source, const ReadOptions& /*options*/) {
  Input input;
  input.view = smtlib::HornReader(source, input).read();
  return input;
}

}  // namespace ltlrace
