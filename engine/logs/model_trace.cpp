#include "engine/logs/model_trace.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/traverse.h"
#include "engine/witness/structure.h"
#include "support/text.h"

namespace ltlrace::witness {

void add_unrecorded(Witness& trace, const LogForm& form, std::vector<std::string> texts) {
  for (std::size_t i = 0; i < form.text_constants.size(); ++i)
    trace.constants[form.text_constants[i]] = static_cast<std::int64_t>(i);
  for (const auto& [symbol, column] : form.columns) {
    if (column.is_text && !symbol.sort().is_int()) {
      if (texts.empty()) texts.emplace_back();
      trace.log.element_names[symbol.sort()] = texts;
      trace.domains[symbol.sort()] = texts.size();
    }
    if (column.any_of.empty()) continue;
    std::vector<Value>& values = trace.variables[symbol];
    values.resize(trace.length);
    for (const Symbol member : column.any_of) {
      const std::vector<Value>& holds = trace.variables.at(member);
      for (std::size_t state = 0; state < holds.size(); ++state) {
        if (holds[state].is_true()) values[state] = 1;
      }
    }
  }
}

void drop_values_outside_domain(Witness& trace, const Problem& problem, Symbol attribute,
                                const ColumnForm& form, const std::vector<Symbol>& carriers,
                                std::vector<bool>& given) {
  std::vector<Value>& values = trace.variables.at(attribute);
  Structure structure(problem, trace);
  for (std::size_t state = 0; state < trace.length; ++state) {
    const auto carries = [&](Symbol carrier) {
      return trace.variables.at(carrier)[state].is_true();
    };
    if (!given[state] || structure.read(form.domain, state).holds() ||
        std::ranges::any_of(carriers, carries))
      continue;
    given[state] = false;
    values[state] = form.filler;
  }
}

void require_settled_property(Input& model, const Witness& trace, const GivenValues& gaps,
                              const std::string& name) {
  if (!model.property) return;
  GivenValues read;
  for (const Term term : subterms(model.property)) {
    if (term.is(Kind::Variable) && gaps.contains(term.symbol()))
      read.insert(*gaps.find(term.symbol()));
  }
  if (read.empty() || is_settled(model.problem, model.property, trace, read)) return;
  const auto& [variable, given] = *read.begin();
  throw InputError(fmt::format(
      "{}: row {}, column {}: error: the event lacks this attribute, but the property may depend "
      "on its value in such rows; name the activity there, as in G(Pay -> amount > 9)",
      name,
      trace.log.rows[static_cast<std::size_t>(std::ranges::find(given, false) - given.begin())],
      quote(variable.name())));
}

}  // namespace ltlrace::witness
