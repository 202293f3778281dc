#include "library/questions/conformance/event_formula.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/logic/simplify.h"
#include "engine/syntax/print.h"
#include "engine/witness/array_values.h"
#include "engine/witness/explain.h"
#include "library/questions/requirements/specification.h"
#include "support/text.h"

namespace ltlrace::conformance {
namespace {

using Origin = Binding::Origin;

logs::FieldType field_type(Sort sort) {
  switch (sort.kind()) {
    case SortKind::Bool: return logs::FieldType::Proposition;
    case SortKind::Int: return logs::FieldType::Integer;
    case SortKind::Real: return logs::FieldType::Real;
    case SortKind::Uninterpreted: return logs::FieldType::Text;
    case SortKind::Enumeration: return logs::FieldType::Enumeration;
    case SortKind::Bits: return logs::FieldType::Bits;
    case SortKind::Array: return logs::FieldType::Array;
  }
  unexpected_sort(sort);
}

std::optional<Value> bound_value(const Binding& binding, const logs::Case& record,
                                 const logs::Event& event) {
  switch (binding.origin) {
    case Origin::Field:
    case Origin::Given: break;
    case Origin::Activity: return Value(event.declared == binding.index ? 1 : 0);
    case Origin::Elapsed: return event.time.value() - record.events[0].time.value();
    case Origin::Code: return static_cast<std::int64_t>(binding.index);
  }
  const auto constant = record.constants.find(binding.index);
  std::optional<Value> value =
      constant == record.constants.end() ? event.values[binding.index] : constant->second;
  if (binding.origin == Origin::Field) return value;
  return Value(value ? 1 : 0);
}

}  // namespace

std::vector<Binding> bind_formula(const Problem& problem, const std::string& name,
                                  logs::Schema& schema) {
  std::vector<Binding> bindings;
  for (const Term term : subterms(problem.formula)) {
    const bool named = term.is(Kind::Variable) || term.is(Kind::Constant) || term.is(Kind::Apply);
    if (!named) continue;
    const Symbol symbol = term.symbol();
    if (term.is(Kind::Apply) || problem.helpers.contains(symbol)) {
      throw InputError(name + ": error: no log can give " + quote(symbol.name()) +
                       "; record its value as an attribute, and use that as a variable");
    }
    const bool constant = term.is(Kind::Constant);
    const bool truth = constant && symbol.sort().is_bool();
    bindings.push_back({symbol, Origin::Field, schema.fields.size()});
    schema.fields.push_back(
        {symbol.name(), truth ? logs::FieldType::Truth : field_type(symbol.sort()),
         logs::Need::Required, symbol.sort().values(), constant, symbol.sort()});
    if (symbol.sort().is_array()) schema.fields.back().reads = {problem.formula, symbol};
  }
  return bindings;
}

TermMap add_given(TermStore& store, std::vector<Binding>& bindings) {
  TermMap given;
  for (const Binding& binding : std::vector(bindings)) {
    if (binding.origin != Origin::Field || binding.symbol.sort().is_bool()) continue;
    const Term has =
        store.fresh(binding.symbol.role(), "has " + binding.symbol.name(), Sort::boolean());
    given.emplace(store.leaf(binding.symbol), has);
    bindings.push_back({has.symbol(), Origin::Given, binding.index});
  }
  return given;
}

// A shift that leaves the case reads no value, so it is left to its own strength.
Term guard_atoms(TermStore& store, Term formula, const TermMap& given) {
  TermMap needs = given;
  const auto need = [&](Term term, std::span<const Term> parts) {
    const Term all = conjunction(store, {parts.begin(), parts.end()});
    if (category(term.kind()) != Category::Shift || all.is(Kind::True)) return all;
    const bool forward = term.is(Kind::Next) || term.is(Kind::WeakNext);
    return store.make(forward ? Kind::WeakTomorrow : Kind::WeakYesterday, {all});
  };
  TermMap guarded;
  const auto done = [&](Term term) {
    if (guarded.contains(term)) return true;
    if (builds_formulas(term.kind()) || term.is(Kind::Ite)) return false;
    const Term needed = term.sort().is_bool() ? transform(term, needs, need) : store.boolean(true);
    guarded.emplace(term, needed.is(Kind::True) ? term : store.make(Kind::And, {needed, term}));
    return true;
  };
  post_order(formula, done, [&](Term term) {
    std::vector<Term> parts;
    for (const Term child : term.children()) parts.push_back(guarded.at(child));
    guarded.emplace(term, store.rebuild(term, parts));
  });
  return guarded.at(formula);
}

FormulaCounter::FormulaCounter(Problem& problem, std::vector<Binding> bindings,
                               std::vector<Part> parts)
    : problem_(problem),
      bindings_(std::move(bindings)),
      parts_(std::move(parts)),
      queries_(*problem.store) {
  TermStore& store = *problem.store;
  const TermMap given = add_given(store, bindings_);
  std::vector<Term> all;
  for (Part& part : parts_) {
    written_.push_back(part.formula);
    all.push_back(part.formula = guard_atoms(store, part.formula, given));
    if (triggers_.emplace_back(requirements::trigger_of(store, part.formula)))
      all.push_back(triggers_.back());
  }
  // The evaluator takes any subformula of this.
  problem.formula = conjoin(store, all);
  indexing_sorts_ = witness::indexing_sorts(problem.formula);
}

// The elements of a sort are the texts that the case has for it. A missing value is never read, so
// any will do in its place.
Witness FormulaCounter::witness_of(const logs::Case& record) const {
  Witness witness;
  witness.length = record.events.size();
  for (const logs::Event& event : record.events) witness.log.rows.push_back(event.line);
  std::map<Value, const std::string*> texts;
  for (const auto& [text, code] : record.texts) texts.emplace(code, &text);
  std::map<std::pair<Sort, Value>, std::int64_t> elements;
  const auto element_of = [&](const Value& code, Sort sort) -> Value {
    if (!sort.is_uninterpreted()) return code;
    std::vector<std::string>& names = witness.log.element_names[sort];
    const auto [entry, is_new] = elements.try_emplace({sort, code}, std::ssize(names));
    if (is_new) names.push_back(*texts.at(code));
    return entry->second;
  };
  for (const Binding& binding : bindings_) {
    const Sort sort = binding.symbol.sort();
    const bool constant = binding.symbol.role() == Role::Constant;
    std::vector<Value> column;
    column.reserve(witness.length);
    for (const logs::Event& event : std::span(record.events).first(constant ? 1 : witness.length)) {
      std::optional<Value> value = bound_value(binding, record, event);
      if (value && sort.mentions(SortKind::Uninterpreted))
        value = witness::map_scalars(*value, sort, element_of);
      column.push_back(std::move(value).value_or(Value()));
    }
    if (constant) {
      witness.constants.emplace(binding.symbol, column[0]);
    } else {
      witness.variables.emplace(binding.symbol, std::move(column));
    }
  }
  witness::settle_domains(witness, indexing_sorts_, record.shortest_lists);
  return witness;
}

// The evaluator's reason would show the value that stands in for a missing one, or its guard.
std::optional<std::string> FormulaCounter::name_missing_value(Term formula,
                                                              const logs::Case& record,
                                                              std::size_t state,
                                                              const std::string& reason) const {
  const auto is_shift = [](Term term) { return category(term.kind()) == Category::Shift; };
  const auto reach = static_cast<std::size_t>(std::ranges::count_if(subterms(formula), is_shift));
  for (std::size_t distance = 0; distance <= reach; ++distance) {
    for (const std::size_t near : {state + distance, state - std::min(state, distance)}) {
      for (const Binding& binding : bindings_) {
        if (near >= record.events.size() || binding.origin != Origin::Field ||
            binding.symbol.sort().is_bool() ||
            reason.find(binding.symbol.name()) == std::string::npos ||
            bound_value(binding, record, record.events[near])) {
          continue;
        }
        return fmt::format("{} fails, and event {} has no value of {}",
                           quote(abridge(print(formula))), near + 1, quote(binding.symbol.name()));
      }
    }
  }
  return std::nullopt;
}

void FormulaCounter::judge(const logs::Case& record, Findings& findings) {
  using witness::Truth;
  if (record.events.empty()) {
    for (Part& part : parts_) {
      ++part.counts.violated;
      findings.add({0, 0, part.counts.name, "the case has no event, and a formula needs one"});
    }
    return;
  }
  const Witness trace = witness_of(record);
  const SentenceOracle oracle = [&](Term sentence) { return queries_.satisfiable(sentence); };
  witness::Structure structure(problem_, trace);
  witness::Evaluator evaluator(problem_, structure, oracle);
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    ConstraintCounts& counts = parts_[i].counts;
    const Truth truth = evaluator.evaluate(parts_[i].formula, 0);
    if (truth == Truth::True) {
      const bool vacuous = triggers_[i] && evaluator.evaluate(triggers_[i], 0) == Truth::False;
      ++(vacuous ? counts.vacuous : counts.satisfied);
    } else if (truth == Truth::Unknown) {
      ++counts.unchecked;
      findings.obstacle = "no solver settled a quantifier in " + quote(counts.name);
    } else if (++counts.violated; findings.explain) {
      const Term whole = std::exchange(problem_.formula, parts_[i].formula);
      witness::Failure failure = witness::find_failure(problem_, structure, evaluator);
      problem_.formula = whole;
      if (auto text = name_missing_value(written_[i], record, failure.state, failure.text))
        failure.text = std::move(*text);
      findings.add({failure.state, failure.evident, counts.name, std::move(failure.text)});
    } else {
      findings.add({});
    }
  }
}

void FormulaCounter::append_counts(std::vector<ConstraintCounts>& counts) const {
  for (const Part& part : parts_) counts.push_back(part.counts);
}

}  // namespace ltlrace::conformance
