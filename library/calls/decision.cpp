#include "library/calls/decision.h"

#include <algorithm>
#include <map>

#include "engine/formats/format.h"
#include "engine/formats/witness/format.h"
#include "engine/witness/structure.h"
#include "library/interface/translation.h"

namespace ltlrace::library {
namespace {

constexpr std::size_t longest_shown_model = 10'000;

v1::Cause cause_of(portfolio::Status status) {
  using portfolio::Status;
  switch (status) {
    case Status::Sat:
    case Status::Unsat: return v1::Cause::None;
    case Status::Unknown: return v1::Cause::GaveUp;
    case Status::Timeout: return v1::Cause::Timeout;
    case Status::Memout: return v1::Cause::Memout;
    case Status::Wrong: return v1::Cause::Conflict;
    case Status::Cancelled: return v1::Cause::Cancelled;
    case Status::Error:
    case Status::BadInput: break;
  }
  return v1::Cause::Fault;
}

std::vector<v1::Value> typed_column(const Witness& word, Symbol variable) {
  std::vector<v1::Value> values;
  values.reserve(word.length);
  const Column& column = word.variables.at(variable);
  for_each_state(word, [&](std::size_t row, std::span<const Number> counters) {
    values.push_back(
        to_public(column.in_iteration(row, counters, variable.sort()), variable.sort()));
  });
  return values;
}

/// Integers stand for the strings of a net. This gives each its text, or one that the net lacks.
class StringNames {
 public:
  explicit StringNames(const LogForm& form) : form_(form) {
    for (const std::string& text : form.texts) names_.emplace(std::to_string(names_.size()), text);
  }

  void spell(Symbol variable, std::vector<v1::Value>& values) {
    const auto column = form_.columns.find(variable);
    if (column == form_.columns.end() || !column->second.is_text) return;
    for (v1::Value& value : values) {
      while (!names_.contains(value.str())) {
        const std::string fresh = "other " + std::to_string(++invented_);
        if (std::ranges::count(form_.texts, fresh) == 0) names_.emplace(value.str(), fresh);
      }
      value = names_.at(value.str());
    }
  }

 private:
  const LogForm& form_;
  std::map<std::string, v1::Value> names_;
  std::size_t invented_ = 0;
};

v1::Interpretation typed_function(const Problem& problem, const Witness& word, Symbol function) {
  const Interpretation& meaning = word.functions.at(function);
  const std::vector<Sort> sorts = witness::argument_sorts(problem, function);
  v1::Interpretation typed = {function.name()};
  for (const auto& [arguments, result] : meaning.table) {
    auto& row =
        typed.table.emplace_back(std::vector<v1::Value>(), to_public(result, function.sort()));
    for (std::size_t i = 0; i < arguments.size(); ++i)
      row.first.push_back(to_public(arguments[i], sorts.at(i)));
  }
  const std::optional<Value> rest =
      meaning.otherwise ? witness::literal_value(meaning.otherwise) : Value();
  if (rest) typed.otherwise = to_public(*rest, function.sort());
  return typed;
}

}  // namespace

v1::Plan plan_of(const portfolio::PlanFacts& facts, std::string text) {
  v1::Plan plan = {std::move(text), facts.length};
  if (facts.has_metric) plan.metric = facts.metric ? v1::Value::real(*facts.metric) : v1::Value();
  return plan;
}

void describe(const portfolio::Result& result, v1::Decision& decision) {
  const portfolio::Reply& reply = result.reply;
  const bool sat = reply.status == portfolio::Status::Sat;
  decision.verdict = sat                        ? v1::Verdict::Sat
                     : is_verdict(reply.status) ? v1::Verdict::Unsat
                                                : v1::Verdict::Unknown;
  decision.cause = cause_of(reply.status);
  decision.status = name(reply.status);
  decision.detail = decision.cause == v1::Cause::Cancelled ? "interrupted" : reply.detail;
  if (!result.winner.empty()) decision.config = result.winner;
  decision.size = reply.length;
  decision.checked = reply.witness_checked;
  if (reply.plan_facts) decision.plan = plan_of(*reply.plan_facts, reply.plan.value_or(""));
  v1::Statistics& statistics = decision.statistics;
  statistics.wall = result.usage.wall;
  statistics.effort = reply.effort;
  statistics.solver_calls = reply.solver_calls;
  if (const std::optional<Stats>& stats = reply.stats)
    statistics.phases = {stats->encode, stats->solver, stats->check, stats->terms};
  for (const portfolio::MemberResult& member : result.members) {
    decision.members.push_back({member.name, std::string(name(member.reply.status)),
                                member.reply.detail, member.usage.wall});
  }
}

void add_values(const portfolio::Query& query, v1::Witness& model) {
  Input input = portfolio::read_query_input(query.text, query);
  Problem& problem = input.problem;
  Witness word = read_witness(model.json, "model", problem);
  model.size = word.length;
  StringNames strings(input.log);
  for (const Symbol symbol : problem.symbols) {
    if (problem.helpers.contains(symbol)) continue;
    if (std::ranges::count(input.log.text_constants, symbol) > 0) continue;
    if (symbol.role() == Role::Function) {
      model.functions.push_back(typed_function(problem, word, symbol));
    } else if (symbol.role() == Role::Constant) {
      model.constants.emplace_back(symbol.name(),
                                   to_public(word.constants.at(symbol), symbol.sort()));
    } else if (word.can_expand()) {
      model.variables.emplace_back(symbol.name(), typed_column(word, symbol));
      strings.spell(symbol, model.variables.back().second);
    }
  }
  if (word.can_expand() && word.length > longest_shown_model) return;
  settle_helpers(input, word);
  model.text = show_witness(input, word);
}

}  // namespace ltlrace::library
