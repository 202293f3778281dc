#include "ltlrace/solve.h"

#include <algorithm>
#include <stop_token>
#include <string>
#include <utility>

#include "engine/formats/format.h"
#include "engine/formats/witness/format.h"
#include "engine/formats/witness/json.h"
#include "engine/solve.h"
#include "engine/witness/structure.h"
#include "library/interface/access.h"
#include "library/interface/translation.h"
#include "ltlrace/decide.h"

namespace ltlrace::v1 {
namespace {

/// In JSON an array is an object, which has no text of its own.
void spell_arrays(const Formula& formula, Model& model) {
  const auto is_array = [](const Symbol& symbol) {
    return symbol.type.kind() == Type::Kind::Array;
  };
  if (model.values.empty() || std::ranges::none_of(formula.symbols(), is_array)) return;
  Problem problem = read_input(formula.text(), library::to_internal(formula.options())).problem;
  const ltlrace::Witness word = expanded(read_witness(model.json, "model", problem));
  for (const auto& [variable, column] : word.variables) {
    if (!variable.sort().is_array() || problem.helpers.contains(variable)) continue;
    std::vector<std::string>& texts = model.values[variable.name()] = {};
    for (const ltlrace::Value& value : column)
      texts.push_back(witness::value_text(value, variable.sort()));
  }
}

// A worker's witness reaches us only as JSON, so both ways of solving take their values from that.
Model model_of(const Formula& formula, std::string json, bool checked) {
  Model model = {0, {}, std::move(json), checked};
  const auto take = [&](witness::JsonPath path, witness::JsonKind /*kind*/, std::string_view text) {
    if (path.size() == 1 && path[0].key == "size") model.size = std::stoull(std::string(text));
    if (path.size() == 3 && path[0].key == "states") model.values[path[2].key].emplace_back(text);
  };
  witness::walk_json(model.json, "model", take);
  spell_arrays(formula, model);
  return model;
}

}  // namespace

std::vector<std::string> configs() {
  std::vector<std::string> names;
  for (const Config& config : all_configs()) names.push_back(config.name());
  return names;
}

Answer solve(const Formula& formula, std::string_view config, const SolveOptions& options) {
  const Config chosen = library::translating_errors([&] {
    Config parsed = parse_config(config);
    parsed.check_solver_options();
    return parsed;
  });
  Problem problem = read_input(formula.text(), library::to_internal(formula.options())).problem;
  const ltlrace::Answer found = ltlrace::solve(
      problem, chosen, {.bound = options.bound, .stop = library::token_of(options.cancellation)});
  Answer answer = {library::to_public(found.verdict), "", found.detail, {}};
  if (answer.verdict == Verdict::Unknown) {
    answer.cause = found.cause == UnknownCause::Cancelled ? Cause::Cancelled : Cause::GaveUp;
  } else {
    answer.config = chosen.name();
  }
  if (found.witness) {
    answer.model = model_of(formula, witness_json(problem, *found.witness), found.witness_checked);
  }
  return answer;
}

Answer race(const Formula& formula, const RaceOptions& options) {
  Decision found = decide(
      formula,
      {options.config, options.time_limit, options.memory_limit, options.bound, ModelForm::Json},
      {.cancellation = options.cancellation, .worker = options.worker});
  if (found.cause == Cause::Conflict) throw std::logic_error(found.detail);
  if (found.verdict == Verdict::Unknown) return {found.verdict, "", found.detail, {}, found.cause};
  if (found.verdict == Verdict::Unsat) return {found.verdict, found.config, found.detail, {}};
  if (found.model)
    return {found.verdict, found.config, found.detail,
            model_of(formula, std::move(found.model->json), found.checked)};
  return {Verdict::Unknown,
          "",
          found.config + " says SAT, but its model could not be written: " + found.model_failure,
          {},
          found.interrupted ? Cause::Cancelled : Cause::Fault};
}

}  // namespace ltlrace::v1
