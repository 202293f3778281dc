#include "engine/formats/pddl/pddl.h"

#include "engine/actions/action_system.h"
#include "engine/formats/assemble.h"
#include "engine/logic/decimal.h"
#include "engine/pddl/ground.h"
#include "engine/pddl/parse.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace {
namespace {

/// Each step's action, and the values that it changes.
std::string show_actions(const ActionSystem& system, const Witness& witness) {
  std::vector<std::vector<std::string>> rows{{"step", "action", "changes"}};
  const Column& selected = witness.variables.at(system.labels.front().symbol());
  for (std::size_t state = 0; state + 1 < witness.length; ++state) {
    const Action& action = system.actions.at(selected[state].position() - 1);
    std::string changes;
    for (const Update& update : action.updates) {
      const Symbol variable = update.variable.symbol();
      const Number value = value_at(witness, variable, state + 1);
      if (value == value_at(witness, variable, state)) continue;
      const bool atom = variable.sort().is_bool();
      changes.append(changes.empty() ? "" : ", ").append(atom && value.is_zero() ? "not (" : "(");
      changes.append(variable.name()).append(atom ? ")" : ") = " + decimal_text(value));
    }
    rows.push_back({std::to_string(state + 1), "(" + action.name + ")", std::move(changes)});
  }
  return align_columns(rows);
}

}  // namespace

bool recognise_pddl(std::string_view text) {
  const pddl::Definitions found = pddl::definitions_in(text);
  return found.domain || found.problem;
}

bool needs_domain(std::string_view text) {
  const pddl::Definitions found = pddl::definitions_in(text);
  return found.problem && !found.domain;
}

bool is_only_domain(std::string_view text) {
  const pddl::Definitions found = pddl::definitions_in(text);
  return found.domain && !found.problem;
}

pddl::Model read_pddl_model(const Source& source, const ReadOptions& options) {
  if (is_only_domain(source.text())) {
    throw InputError(options.name +
                     ": error: this is a domain; give the problem's file, and this with --domain");
  }
  if (!options.domain_text && needs_domain(source.text()))
    throw InputError(options.name +
                     ": error: this problem needs its domain: give it with --domain");
  return pddl::parse_model(std::make_shared<const pddl::Document>(options.name, source.text()),
                           options.domain_text ? std::make_shared<const pddl::Document>(
                                                     options.domain, *options.domain_text)
                                               : nullptr);
}

Input read_pddl(const Source& source, const ReadOptions& options) {
  const auto model = std::make_shared<const pddl::Model>(read_pddl_model(source, options));
  pddl::GroundOptions grounding;
  if (options.property) grounding.property = *options.property;
  if (options.better_than) {
    grounding.better_than = Number::parse(*options.better_than);
    if (!grounding.better_than) throw InputError(quote(*options.better_than) + " is no number");
  }
  pddl::Grounded grounded = pddl::ground(*model, grounding);
  Input input{std::move(grounded.problem)};
  input.definitions = std::move(grounded.definitions);
  input.pddl = model;
  input.view = [system = input.problem.actions](const Witness& witness) {
    return show_actions(*system, witness);
  };
  return input;
}

}  // namespace ltlrace
