#include "engine/formats/smtlib/vmt.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "engine/formats/smtlib/script.h"
#include "engine/formats/smtlib/system_formula.h"
#include "support/text.h"

namespace ltlrace {
namespace smtlib {
namespace {

constexpr std::size_t most_vmt_warnings = 10;

class VmtReader {
 public:
  VmtReader(const Source& source, Problem& problem)
      : source_(source),
        problem_(problem),
        store_(*problem.store),
        builder_(source, store_),
        script_(read_script(builder_, Dialect::Vmt)) {}

  void read(bool has_property) {
    for (const Assertion& assertion : script_.assertions) {
      if (assertion.formula.is(Kind::True)) continue;
      source_.fail(assertion.offset,
                   "VMT gives no meaning to an assertion: mark the formula ':init' or ':trans'");
    }
    for (const Declared& name : script_.declared) symbols_.emplace(name.written, name.symbol);
    for (const Annotation& annotation : script_.annotations) sort_out(annotation);
    if (properties_.empty() && !has_property) {
      source_.fail(0, "there is no ':invar-property': add one, or ask with --property");
    }
    problem_.sorts = script_.sorts;
    for (const Declared& name : script_.declared) {
      const bool next = name.arity == 0 && translated_.contains(store_.leaf(name.symbol));
      if (!next) problem_.symbols.push_back(name.symbol);
    }
    assemble();
  }

 private:
  void sort_out(const Annotation& annotation) {
    const std::string_view keyword = annotation.keyword;
    if (keyword == ":next") return pair_with_next(annotation);
    if (keyword == ":live-property" || keyword == ":ltl-property") {
      source_.fail(annotation.offset,
                   "liveness and LTL properties are not supported: they are "
                   "about infinite runs. Ask about finite ones with --property");
    }
    std::vector<Annotation>* part = keyword == ":init"             ? &initial_
                                    : keyword == ":trans"          ? &steps_
                                    : keyword == ":invar"          ? &invariants_
                                    : keyword == ":invar-property" ? &properties_
                                                                   : nullptr;
    if (!part)
      source_.fail(annotation.offset, "the attribute " + quote(keyword) + " is not supported");
    if (!annotation.term.sort().is_bool()) {
      source_.fail(annotation.offset, quote(keyword) + " must mark a formula");
    }
    if (part != &properties_ && !annotation.value.empty() && annotation.value != "true") {
      source_.fail(annotation.offset, "expected " + quote(std::string(keyword) + " true"));
    }
    part->push_back(annotation);
  }

  void pair_with_next(const Annotation& annotation) {
    const Term current = annotation.term;
    if (!current.is(Kind::Variable)) {
      source_.fail(annotation.offset, "':next' must mark a declared name without arguments");
    }
    const auto found = symbols_.find(annotation.value);
    // MathSAT declares only the names that occur in a term. A use of this one would have failed.
    const bool unused = found == symbols_.end() && !annotation.value.empty() &&
                        !script_.defined.contains(annotation.value);
    if (unused) {
      // Each warning takes a pass over the text.
      if (problem_.warnings.size() >= most_vmt_warnings) return;
      problem_.warnings.push_back(source_.warning(
          annotation.offset, quote(annotation.value) + " is not declared, so a step may give " +
                                 quote(current.symbol().name()) + " any value"));
      return;
    }
    if (found == symbols_.end() || found->second.role() != Role::Variable ||
        found->second.sort() != current.sort()) {
      source_.fail(annotation.offset, quote(annotation.value) +
                                          " is not declared as a name of sort " +
                                          abridge(current.sort().name()));
    }
    const Term next = store_.leaf(found->second);
    const Term value = builder_.next_value(current);
    if (const auto known = translated_.find(next);
        known != translated_.end() && known->second == value) {
      return;
    }
    for (const Term variable : {current, next}) {
      if (paired_.insert(variable).second) continue;
      source_.fail(annotation.offset, quote(variable.symbol().name()) +
                                          " has two roles: ':next' "
                                          "pairs each state variable with one other name");
    }
    translated_.emplace(next, value);
  }

  void assemble() {
    const auto add = [&](Term formula, const std::vector<Annotation>& parts) {
      add_conjunct(problem_, source_, formula, parts.empty() ? 0 : parts.front().offset);
    };
    add(all_of(initial_), initial_);
    if (!invariants_.empty()) add(store_.make(Kind::Always, {all_of(invariants_)}), invariants_);
    add(in_every_step(store_, all_of(steps_)), steps_);
    if (properties_.empty()) return;
    add(store_.make(Kind::Eventually, {builder_.make(Kind::Not, {all_of(properties_)})}),
        properties_);
    if (properties_.size() == 1) return;
    problem_.warnings.push_back(
        source_.warning(properties_[1].offset,
                        "there are " + std::to_string(properties_.size()) +
                            " invariant properties: a model is a run that breaks any of them"));
  }

  Term all_of(const std::vector<Annotation>& parts) {
    std::vector<Term> formulas;
    for (const Annotation& part : parts) {
      formulas.push_back(translate(part.term));
      if (&parts == &steps_ || !formulas.back().has(Trait::Shift)) continue;
      source_.fail(part.offset, "a formula marked " + quote(part.keyword) +
                                    " cannot use the next value of a variable");
    }
    return builder_.make(Kind::And, formulas);
  }

  Term translate(Term formula) {
    return transform(formula, translated_, [&](Term term, std::span<const Term> operands) {
      if (!term.is(Kind::Apply)) return builder_.rebuild(term, operands);
      // In a problem, the arguments of a function are terms and never formulas.
      std::vector<Term> arguments(operands.begin(), operands.end());
      for (Term& argument : arguments) {
        if (!argument.sort().is_bool() || argument.size() == 0) continue;
        argument = store_.make(Kind::Ite, {argument, store_.boolean(true), store_.boolean(false)});
      }
      return store_.rebuild(term, arguments);
    });
  }

  const Source& source_;
  Problem& problem_;
  TermStore& store_;
  TermBuilder builder_;
  Script script_;
  std::unordered_map<std::string_view, Symbol> symbols_;
  std::unordered_set<Term> paired_;
  TermMap translated_;  // At first, only the names of next values.
  std::vector<Annotation> initial_;
  std::vector<Annotation> steps_;
  std::vector<Annotation> invariants_;
  std::vector<Annotation> properties_;
};

}  // namespace
}  // namespace smtlib

bool recognise_vmt(std::string_view text) {
  const auto occurs = [&](std::string_view mark) { return text.find(mark) != text.npos; };
  return smtlib::is_script(text) && (occurs(":trans") || occurs(":invar-property"));
}

Input read_vmt(const Source& source, const ReadOptions& options) {
  Input input;
  smtlib::VmtReader(source, input.problem).read(options.property.has_value());
  return input;
}

}  // namespace ltlrace
