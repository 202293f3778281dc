#include "engine/formats/smtlib/vmt.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "engine/formats/assemble.h"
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
      if (!infinite_.empty()) {
        source_.fail(infinite_[0].offset,
                     "liveness and LTL properties are not supported: they are about infinite runs. "
                     "Ask about finite ones with ':ltlf-property' or --property");
      }
      source_.fail(0, "there is no ':invar-property': add one, or ask with --property");
    }
    if (!infinite_.empty()) {
      warn(infinite_[0].offset,
           "the answer says nothing about liveness and LTL properties such as this one: they are "
           "about infinite runs");
    }
    for (const Annotation& annotation : undeclared_) check_undeclared(annotation);
    problem_.sorts = script_.sorts;
    for (const Declared& name : script_.declared) {
      const bool next = name.arity == 0 && translated_.contains(store_.leaf(name.symbol));
      if (!next) problem_.symbols.push_back(name.symbol);
    }
    assemble();
  }

  /// Those that the property may name, as far as they speak of one state.
  std::vector<std::pair<std::string, Term>> definitions(std::string_view property) {
    std::vector<std::pair<std::string, Term>> found;
    for (const auto& [name, body] : script_.named_terms) {
      if (property.find(name) == std::string_view::npos) continue;
      const Term term = translate(body);
      if (term.has(Trait::Shift) || term.has(Trait::Temporal) || term.has(Trait::Quantifier))
        continue;
      found.emplace_back(name, builder_.as_term(term));
    }
    return found;
  }

 private:
  void warn(Offset at, const std::string& message) {
    // Each warning takes a pass over the text.
    if (problem_.warnings.size() < most_vmt_warnings)
      problem_.warnings.push_back(source_.warning(at, message));
  }

  /// MathSAT declares only the names that occur in a term. But a name that was misspelt here would
  /// leave the right one to be taken for an input.
  void check_undeclared(const Annotation& annotation) {
    if (problem_.warnings.size() >= most_vmt_warnings) return;
    std::vector<std::string_view> inputs;
    const auto unpaired = [&](Term term) {
      return !paired_.contains(term) &&
             std::ranges::count(undeclared_, term, &Annotation::term) == 0;
    };
    for (const Declared& name : script_.declared) {
      if (name.arity > 0 || name.symbol.sort() != annotation.term.sort()) continue;
      const bool named_after =
          name.written.find(annotation.term.symbol().name()) != std::string_view::npos;
      if (named_after && unpaired(store_.leaf(name.symbol))) inputs.push_back(name.written);
    }
    const std::string lack = quote(annotation.value) + " is not declared";
    if (!inputs.empty()) {
      source_.fail(annotation.offset,
                   lack + "; did you mean " + quote(inputs[0]) + "? If not, declare it");
    }
    warn(annotation.offset,
         lack + ", so a step may give " + quote(annotation.term.symbol().name()) + " any value");
  }

  void sort_out(const Annotation& annotation) {
    const std::string_view keyword = annotation.keyword;
    if (keyword == ":next") return pair_with_next(annotation);
    if (keyword == ":live-property" || keyword == ":ltl-property")
      return infinite_.push_back(annotation);
    std::vector<Annotation>* part = keyword == ":init"    ? &initial_
                                    : keyword == ":trans" ? &steps_
                                    : keyword == ":invar" ? &invariants_
                                    : keyword == ":invar-property" || keyword == ":ltlf-property"
                                        ? &properties_
                                        : nullptr;
    if (!part)
      source_.fail(annotation.offset, "the attribute " + quote(keyword) + " is not supported");
    if (!annotation.term.sort().is_bool()) {
      source_.fail(annotation.offset, quote(keyword) + " must mark a formula");
    }
    if (part != &properties_ && !annotation.value.empty() && annotation.value != "true") {
      source_.fail(annotation.offset, "expected " + quote(std::string(keyword) + " true"));
    }
    if (annotation.term.has(Trait::Temporal)) check_temporal(annotation);
    part->push_back(annotation);
  }

  void check_temporal(const Annotation& annotation) const {
    if (annotation.keyword != ":ltlf-property") {
      source_.fail(annotation.offset,
                   "a formula marked " + quote(annotation.keyword) + " cannot use LTL operators");
    }
    for (const Term term : subterms(annotation.term)) {
      const Category group = category(term.kind());
      const bool formula = group == Category::Connective || group == Category::Future ||
                           group == Category::Past ||
                           (group == Category::Choice && term.sort().is_bool());
      if (formula || !term.has(Trait::Temporal)) continue;
      source_.fail(annotation.offset,
                   "an LTL operator inside a term or a quantifier is not supported");
    }
  }

  void pair_with_next(const Annotation& annotation) {
    const Term current = annotation.term;
    if (!current.is(Kind::Variable)) {
      source_.fail(annotation.offset, "':next' must mark a declared name without arguments");
    }
    const auto found = symbols_.find(annotation.value);
    const bool unused = found == symbols_.end() && !annotation.value.empty() &&
                        !script_.defined.contains(annotation.value);
    if (unused) return undeclared_.push_back(annotation);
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
    std::vector<Annotation> invariants;
    std::vector<Annotation> temporal;
    for (const Annotation& property : properties_)
      (property.keyword == ":ltlf-property" ? temporal : invariants).push_back(property);
    std::vector<Term> breaches;
    if (!invariants.empty())
      breaches.push_back(
          store_.make(Kind::Eventually, {builder_.make(Kind::Not, {all_of(invariants)})}));
    if (!temporal.empty()) breaches.push_back(builder_.make(Kind::Not, {all_of(temporal)}));
    add(disjoin(store_, breaches), properties_);
    if (properties_.size() == 1) return;
    problem_.warnings.push_back(source_.warning(
        properties_[1].offset, "there are " + std::to_string(properties_.size()) +
                                   (temporal.empty() ? " invariant" : "") +
                                   " properties: a model is a run that breaks any of them"));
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

  void refuse_bound_arrays(Term quantifier) const {
    for (const Term part : quantifier.children()) {
      if (part.sort().is_array())
        source_.fail(builder_.place_of(quantifier, 0), "quantifiers over arrays are not supported");
    }
  }

  Term translate(Term formula) {
    return transform(formula, translated_, [&](Term term, std::span<const Term> operands) {
      if (category(term.kind()) == Category::Quantifier) refuse_bound_arrays(term);
      if (!term.is(Kind::Apply)) return builder_.rebuild(term, operands);
      std::vector<Term> arguments(operands.begin(), operands.end());
      for (Term& argument : arguments) argument = builder_.as_term(argument);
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
  std::vector<Annotation> infinite_;
  std::vector<Annotation> undeclared_;  // Each `:next` whose name is not declared.
};

}  // namespace
}  // namespace smtlib

bool recognise_vmt(std::string_view text) {
  const auto occurs = [&](std::string_view mark) { return text.find(mark) != text.npos; };
  return smtlib::is_script(text) &&
         (occurs(":trans") || occurs(":invar-property") || occurs(":ltlf-property"));
}

Input read_vmt(const Source& source, const ReadOptions& options) {
  Input input;
  smtlib::VmtReader reader(source, input.problem);
  reader.read(options.property.has_value());
  if (options.property) input.definitions = reader.definitions(*options.property);
  return input;
}

}  // namespace ltlrace
