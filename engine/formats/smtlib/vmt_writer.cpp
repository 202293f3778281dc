#include "engine/formats/smtlib/vmt_writer.h"

#include <fmt/format.h>

#include <array>
#include <set>

#include "engine/formats/assemble.h"
#include "engine/formats/smtlib/operators.h"
#include "engine/formats/smtlib/vmt.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"
#include "engine/smt/smtlib.h"
#include "engine/transform/pipeline.h"

namespace ltlrace {
namespace smtlib {
namespace {

class VmtWriter {
 public:
  VmtWriter(TermStore& store, const TransitionSystem& system) : store_(store), system_(system) {}

  NamedText write() {
    const Term initial = initial_condition(store_, system_);
    const Term relation = transition_relation(store_, system_);
    TermMap goes_on = {{system_.more, store_.boolean(true)}};
    std::vector<Term> steps = {substitute(store_, relation, goes_on)};
    const Term last = in_last_state(relation);
    const std::vector<Term> terms = subterms(std::array{initial, steps[0], last});

    // The user's own symbols get their names first.
    std::set<Symbol> used;
    for (const Term term : terms) {
      if (term.symbol() && !term.is(Kind::Bound)) used.insert(term.symbol());
    }
    for (const Symbol symbol : system_.outputs) {
      if (used.erase(symbol) > 0) declare(symbol);
    }
    for (const Symbol symbol : used) declare(symbol);
    // A constant is a state variable that every step keeps.
    for (const Term term : terms) {
      if (!term.is(Kind::Constant)) continue;
      const Term variable = store_.fresh(Role::Variable, term.symbol().name(), term.sort());
      result_.symbols.emplace(variable.symbol(), result_.symbols.at(term.symbol()));
      steps.push_back(equality(store_, store_.make(Kind::Next, {variable}), variable));
    }
    define("init", initial, ":init true");
    define("trans", conjunction(store_, steps), ":trans true");
    define("property", negation(store_, last), ":invar-property 0");
    result_.text =
        "; The formula has a model of n states if and only if the property can fail in the n-th "
        "state.\n" +
        sort_declarations_ + result_.text + "(assert true)\n";
    return std::move(result_);
  }

 private:
  /// There a request is best made if it is weak, and any other next value is arbitrary.
  Term in_last_state(Term relation) {
    TermMap values = {{system_.more, store_.boolean(false)},
                      {store_.make(Kind::Next, {system_.start()}), store_.boolean(false)}};
    for (const Request& request : system_.requests)
      values.emplace(store_.make(Kind::Next, {request.variable}), store_.boolean(!request.strong));
    for (const Term term : subterms(relation)) {
      if (!term.is(Kind::Next) || values.contains(term)) continue;
      values.emplace(term,
                     store_.fresh(Role::Variable, term[0].symbol().name() + "_after", term.sort()));
    }
    return substitute(store_, relation, values);
  }

  std::string claim(std::string_view wanted) {
    static const std::set<std::string> reserved = {
        "_",      "as",     "let",   "exists", "forall", "match", "par",    "true",  "false",
        "assert", "echo",   "exit",  "push",   "pop",    "reset", "select", "store", "concat",
        "rem",    "sin",    "cos",   "tan",    "exp",    "sqrt",  "pi",     "Int",   "Real",
        "Bool",   "String", "Array", "List",   "Set",    "Seq",   "BitVec", "const"};
    const std::string word = word_characters(wanted);
    return names_.claim(word[0] <= '9' || is_operator(word) || find_bit_operator(word) ||
                                reserved.contains(word)
                            ? "_" + word
                            : word);
  }

  std::string sort_name(Sort sort) {
    return smtlib_sort(sort, [&](Sort declared) { return declared_sort_name(declared); });
  }

  std::string declared_sort_name(Sort sort) {
    std::string& name = result_.sorts[sort];
    if (name.empty())
      sort_declarations_ += fmt::format("(declare-sort {} 0)\n", name = claim(sort.name()));
    return name;
  }

  const std::string& name_of(Symbol symbol) {
    std::string& name = result_.symbols[symbol];
    if (name.empty()) name = claim(symbol.name());
    return name;
  }

  void declare(Symbol symbol) {
    const std::string& name = name_of(symbol);
    const std::string sort = sort_name(symbol.sort());
    std::string domain;
    for (const Sort parameter : symbol.parameters())
      domain += (domain.empty() ? "" : " ") + sort_name(parameter);
    result_.text += fmt::format("(declare-fun {} ({}) {})\n", name, domain, sort);
    if (symbol.role() == Role::Function) return;
    result_.text += fmt::format(
        "(declare-fun {0}.next () {1})\n(define-fun .sv.{0} () {1} (! {0} :next {0}.next))\n", name,
        sort);
  }

  void define(std::string_view name, Term formula, std::string_view attribute) {
    const auto spell = [&](Term leaf) {
      return leaf.is(Kind::Next) ? name_of(leaf[0].symbol()) + ".next" : name_of(leaf.symbol());
    };
    const std::string body =
        smtlib_term(formula, {spell, [&](Sort sort) { return declared_sort_name(sort); }});
    result_.text += fmt::format("(define-fun .{} () Bool (! {} {}))\n", name, body, attribute);
  }

  TermStore& store_;
  const TransitionSystem& system_;
  Names names_;
  std::string sort_declarations_;
  NamedText result_;
};

}  // namespace

NamedText vmt_text(TermStore& store, const TransitionSystem& system) {
  return VmtWriter(store, system).write();
}

}  // namespace smtlib

std::string write_vmt(Problem& problem) {
  const Pipeline pipeline(problem, passes(), true);
  return smtlib::vmt_text(*problem.store, pipeline.system()).text;
}

}  // namespace ltlrace
