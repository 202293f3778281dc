#include "engine/formats/declare/events.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/formats/declare/lines.h"
#include "engine/formats/pnml/string_filter.h"
#include "engine/formats/process/decimal.h"
#include "engine/logic/simplify.h"
#include "engine/logic/traverse.h"
#include "support/text.h"

namespace ltlrace::declare {
namespace {

struct TraceView {
  struct Datum {
    std::string name;
    Symbol symbol;  // Null if it has no domain.
    bool everywhere = false;
    bool in_property = false;
  };
  std::vector<std::pair<Symbol, Activity>> activities;
  std::vector<Datum> attributes;
  std::vector<std::string> values;
  std::vector<std::pair<Symbol, std::string>> texts;

  std::string value_text(const Witness& witness, Symbol symbol, std::size_t state) const {
    const Number value = value_at(witness, symbol, state);
    if (symbol.sort().is_numeric()) return process::decimal_text(value);
    if (symbol.sort().is_bool()) return text_at(witness, symbol, state);
    if (!symbol.sort().is_enumeration()) {
      for (const auto& [constant, text] : texts) {
        if (witness.constants.contains(constant) && witness.constants.at(constant) == value)
          return text;
      }
      return "other " + (value + 1).str();
    }
    return values.at(static_cast<std::size_t>(value.to_int64().value()));
  }

  std::string operator()(const Witness& witness) const {
    std::vector<std::vector<std::string>> rows{{"event", "activity"}};
    if (!attributes.empty()) rows[0].emplace_back("attributes");
    bool bracketed = false;
    for (std::size_t state = 0; state < witness.length; ++state) {
      for (const auto& [occurs, activity] : activities) {
        if (value_at(witness, occurs, state).is_zero()) continue;
        std::vector<std::string> shown;
        for (std::size_t i = 0; i < attributes.size(); ++i) {
          const Datum& datum = attributes[i];
          const bool carried = datum.everywhere || activity.attributes.contains(i);
          if (!datum.symbol || !(carried || datum.in_property)) continue;
          const std::string text = datum.name + " = " + value_text(witness, datum.symbol, state);
          shown.push_back(carried ? text : "(" + text + ")");
          bracketed |= !carried;
        }
        rows.push_back({std::to_string(state), activity.name, process::comma_list(shown)});
      }
    }
    return align_columns(rows) +
           (bracketed ? "In brackets: the activity lacks this attribute, so its value is free.\n"
                      : "");
  }
};

}  // namespace

Events::Events(process::Builder& builder, const Model& model) : b_(builder), model_(model) {
  for (const Activity& activity : model.activities) {
    activities_.push_back(b_.variable(activity.name, Sort::boolean()));
  }
  b_.require(model.activities[0].at,
             b_.always(b_.all({b_.any(activities_), b_.at_most_one(activities_)})));

  const Sort symbolic = model.for_logs ? Sort::integer() : declare_values();
  const bool has_texts =
      !model.for_logs && std::ranges::count(model.domains, Type::Text, &Domain::type) > 0;
  const Sort text = has_texts ? b_.uninterpreted_sort("Text") : Sort::integer();

  variables_.resize(model.attributes.size());
  placeholders_.resize(model.attributes.size());
  readers_.resize(model.attributes.size());
  for (std::size_t i = 0; i < model.attributes.size(); ++i) {
    const Attribute& attribute = model.attributes[i];
    if (!attribute.domain) continue;
    const Type type = domain(i).type;
    const Sort sort = type == Type::Boolean   ? Sort::boolean()
                      : type == Type::Integer ? Sort::integer()
                      : type == Type::Real    ? Sort::real()
                      : type == Type::Text    ? text
                                              : symbolic;
    const bool taken = model.activity_index.contains(attribute.name);
    variables_[i] = b_.variable(attribute.name + (taken ? "_value" : ""), sort);
    placeholders_[i] = b_.store().fresh(Role::Bound, attribute.name, sort);
    attributes_[variables_[i]] = attributes_[placeholders_[i]] = i;
    b_.require(domain(i).at, b_.always(within_domain(i)));
  }
  if (has_texts) declare_texts(text, model.activities[0].at);
  if (!model.time) return;
  const Term time = variables_[*model.time];
  b_.require(domain(*model.time).at,
             b_.all({b_.compare(Kind::Equal, time, 0),
                     b_.always(b_.make(Kind::GreaterEqual, b_.make(Kind::WeakNext, time), time))}));
}

// Domains share values, and conditions compare across them, so all have one sort.
Sort Events::declare_values() {
  std::vector<std::string> values = model_.values;
  for (std::string& value : values) {
    const auto attribute = model_.attribute_index.find(value);
    if (attribute != model_.attribute_index.end()) {
      b_.warn(model_.attributes[attribute->second].at,
              fmt::format("in a property, {} is this attribute; for the value, write {}",
                          quote(value), quote(value + "_value")));
    }
    if (model_.activity_index.contains(value) || attribute != model_.attribute_index.end())
      value += "_value";
  }
  return values.empty() ? Sort() : b_.enumeration("Value", std::move(values));
}

void Events::declare_texts(Sort sort, Offset at) {
  std::vector<Term> differences;
  for (const std::string& text : model_.texts) {
    const bool taken = model_.activity_index.contains(text) ||
                       model_.attribute_index.contains(text) || model_.value_index.contains(text);
    const Term constant = b_.constant(text + (taken ? "_value" : ""), sort);
    for (const Term other : texts_) differences.push_back(b_.make(Kind::Distinct, other, constant));
    texts_.push_back(constant);
  }
  b_.require(at, b_.all(differences));
}

std::optional<std::size_t> Events::attribute_of(Term term) const {
  const auto found = attributes_.find(term);
  return found == attributes_.end() ? std::nullopt : std::optional(found->second);
}

Term Events::code(const std::string& text) {
  const auto [entry, is_new] = codes_.emplace(text, coded_texts_.size());
  if (is_new) coded_texts_.push_back(text);
  return b_.store().numeral(static_cast<std::int64_t>(entry->second), Sort::integer());
}

// Kleene's logic: for each part, when it is certainly true, and when it is certainly false.
Term Events::certainly(Term condition) const {
  if (!model_.for_logs) return condition;
  std::unordered_map<Term, std::pair<Term, Term>> known;
  const auto done = [&](Term term) {
    if (known.contains(term)) return true;
    if (is_junction(term) || term.is(Kind::Not)) return false;
    std::vector<Term> given;
    for (const Term leaf : subterms(term)) {
      const std::optional<std::size_t> attribute = attribute_of(leaf);
      if (const auto presence = attribute ? model_.attributes[*attribute].presence : std::nullopt)
        given.push_back(leaf.is(Kind::Bound) ? placeholders_[*presence] : variables_[*presence]);
    }
    const Term all = b_.all(given);
    known[term] = {b_.all({all, term}), b_.all({all, b_.make(Kind::Not, term)})};
    return true;
  };
  post_order(condition, done, [&](Term term) {
    std::vector<Term> holds;
    std::vector<Term> fails;
    for (const Term child : term.children()) {
      holds.push_back(known.at(child).first);
      fails.push_back(known.at(child).second);
    }
    known[term] = term.is(Kind::Not)   ? std::pair(fails[0], holds[0])
                  : term.is(Kind::And) ? std::pair(b_.all(holds), b_.any(fails))
                                       : std::pair(b_.any(holds), b_.all(fails));
  });
  return known.at(condition).first;
}

void Events::describe(Meaning& meaning) const {
  for (std::size_t i = 0; i < activities_.size(); ++i)
    meaning.activities.emplace_back(model_.activities[i].name, activities_[i]);
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (!variables_[i]) continue;
    const Attribute& attribute = model_.attributes[i];
    const bool text = domain(i).type == Type::Symbolic || domain(i).type == Type::Text;
    meaning.attributes.push_back({attribute.name, variables_[i], placeholders_[i],
                                  model_.for_logs && text,
                                  attribute.presence ? variables_[*attribute.presence] : Term()});
  }
  if (model_.time) meaning.time = variables_[*model_.time];
  meaning.texts = coded_texts_;
  meaning.named_events = model_.named_events;
}

void Events::name_codes(Input& input) {
  for (const std::string& text : model_.values) code(text);
  for (const std::string& text : model_.texts) code(text);
  pnml::StringFilter filter;
  for (const std::string& text : coded_texts_) {
    const bool taken =
        model_.activity_index.contains(text) || model_.attribute_index.contains(text);
    const Term constant = b_.constant(text + (taken ? "_value" : ""), Sort::integer());
    input.log.text_constants.push_back(constant.symbol());
    filter.constants.emplace(text, constant);
  }
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (variables_[i] && (domain(i).type == Type::Symbolic || domain(i).type == Type::Text))
      filter.variables.insert(variables_[i]);
  }
  input.filter = filter;
}

LogForm Events::log_form() const {
  LogForm form{.columns = {}, .texts = model_.texts, .text_constants = {}};
  for (const Term text : texts_) form.text_constants.push_back(text.symbol());
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (!variables_[i] || i == model_.time) continue;
    const Domain& values = domain(i);
    ColumnForm& column = form.columns[variables_[i].symbol()];
    column.is_text = values.type == Type::Text;
    if (values.type == Type::Symbolic) column.spellings = model_.values;
    column.domain = within_domain(i);
    column.filler = values.listed.empty() ? values.low : *values.listed.begin();
    // Without a `bind` line or a domain, only the conditions show which activities have it.
    if (model_.attributes[i].bound || values.open) column.carriers.emplace();
    if (model_.attributes[i].bound || !values.open) continue;
    for (const std::size_t activity : readers_[i])
      column.carriers->push_back(activities_[activity].symbol());
  }
  for (std::size_t a = 0; a < activities_.size(); ++a) {
    for (const std::size_t i : model_.activities[a].attributes) {
      if (variables_[i])
        form.columns[variables_[i].symbol()].carriers.value().push_back(activities_[a].symbol());
    }
  }
  return form;
}

const Domain& Events::domain(std::size_t attribute) const {
  return model_.domains[model_.attributes[attribute].domain.value()];
}

Term Events::within_domain(std::size_t attribute) const {
  const Term term = variables_[attribute];
  const Domain& values = domain(attribute);
  if (values.open) return b_.store().boolean(true);
  if (values.listed.empty()) {
    return b_.all({b_.compare(Kind::GreaterEqual, term, values.low),
                   b_.compare(Kind::LessEqual, term, values.high)});
  }
  const auto equals = [&](const Number& value) {
    return equality(b_.store(), term, value_term(b_.store(), value, term.sort()));
  };
  std::vector<Term> cases;
  if (values.type == Type::Symbolic && 2 * values.listed.size() > model_.values.size()) {
    for (std::int64_t value = 0; value < std::ssize(model_.values); ++value) {
      if (!values.listed.contains(value)) cases.push_back(b_.make(Kind::Not, equals(value)));
    }
    return b_.all(cases);
  }
  for (const Number& value : values.listed) cases.push_back(equals(value));
  return b_.any(cases);
}

std::vector<std::size_t> Events::activation_attributes(Term condition) const {
  std::vector<std::size_t> found;
  for (const Term term : subterms(condition)) {
    if (term.is(Kind::Bound)) found.push_back(attributes_.at(term));
  }
  return found;
}

Term Events::instantiate(Term condition, const Replacement& activation,
                         const Replacement& target) const {
  TermMap replacements;
  for (const Term term : subterms(condition)) {
    const auto found = attributes_.find(term);
    if (found == attributes_.end()) continue;
    const Replacement& replace = term.is(Kind::Bound) ? activation : target;
    replacements[term] = replace ? replace(found->second) : variables_[found->second];
  }
  return substitute(b_.store(), condition, replacements);
}

WitnessView Events::view(const std::optional<std::string>& property) const {
  TraceView view;
  for (std::size_t i = 0; i < activities_.size(); ++i) {
    view.activities.emplace_back(activities_[i].symbol(), model_.activities[i]);
  }
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Symbol symbol = variables_[i] ? variables_[i].symbol() : Symbol();
    const bool named = symbol && property && holds_word(*property, symbol.name());
    view.attributes.push_back(
        {model_.attributes[i].name, symbol, !model_.attributes[i].bound, named});
  }
  view.values = model_.values;
  for (std::size_t i = 0; i < texts_.size(); ++i)
    view.texts.emplace_back(texts_[i].symbol(), model_.texts[i]);
  return view;
}

}  // namespace ltlrace::declare
