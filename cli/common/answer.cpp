#include "cli/common/answer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/common/plans.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

using Json = nlohmann::ordered_json;
using portfolio::Status;

void write(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

bool has_model(const portfolio::Result& result) {
  return result.reply.status == Status::Sat && (result.model || !result.reply.witness.empty());
}

std::string write_model(const portfolio::Result& result, const portfolio::Stop* stop) {
  if (!has_model(result)) return {};
  write(result.reply.witness);
  if (!result.model) return {};
  const auto pass_on = [](std::string_view block) {
    write(block);
    return std::ferror(stdout) == 0;
  };
  return result.model->read(pass_on, stop);
}

std::string verdict_word(const Solution& solution) {
  const Status status = solution.result.reply.status;
  if (!is_verdict(status)) return "UNKNOWN";
  if (solution.query.negate) return status == Status::Sat ? "NOT VALID" : "VALID";
  return status == Status::Sat ? "SAT" : "UNSAT";
}

bool is_minimal(const std::vector<CoreConjunct>& core) {
  return std::ranges::all_of(core, &CoreConjunct::needed);
}

void print_core(const std::vector<CoreConjunct>& core) {
  write(is_minimal(core) ? "Minimal core:\n"
                         : "Core, perhaps not minimal (the checks marked ? gave no verdict):\n");
  for (const CoreConjunct& conjunct : core) {
    const std::string place =
        conjunct.line == 0 ? "the property"
                           : fmt::format("line {}, column {}", conjunct.line, conjunct.column);
    const std::string label =
        conjunct.name.empty() ? place : fmt::format("{} ({})", one_line(conjunct.name), place);
    write(fmt::format("{} {}: {}\n", conjunct.needed ? ' ' : '?', label, conjunct.text));
  }
}

bool is_shortest(const Solution& solution) {
  return solution.length_bound->least == solution.result.reply.length;
}

void print_length_bound(const Solution& solution) {
  const std::string states = counted(*solution.result.reply.length, "state");
  if (is_shortest(solution)) return write(fmt::format("A shortest model has {}.\n", states));
  const portfolio::LengthBound& bound = *solution.length_bound;
  write(fmt::format("This model of {} could not be shown to be shortest: {}.{}\n", states,
                    one_line(bound.obstacle),
                    bound.least > 1 ? fmt::format(" None has fewer than {}.", bound.least) : ""));
}

void print_plan(const Solution& solution) {
  const portfolio::Reply& reply = solution.result.reply;
  if (!reply.plan_facts) {
    if (!reply.length || *reply.length <= max_expanded_states) return;
    return write(fmt::format("; {}: too many to be written out. -m shows the run with its loops.\n",
                             counted(*reply.length - 1, "step")));
  }
  if (!solution.plan_path && !has_model(solution.result)) write(reply.plan.value_or(""));
  write(plan_comments(*reply.plan_facts, solution.optimality));
}

void add_plan(Json& json, const Solution& solution) {
  const portfolio::Reply& reply = solution.result.reply;
  if (const auto& facts = reply.plan_facts) {
    json["plan_length"] = facts->length;
    if (facts->metric) json["metric"] = *facts->metric;
  }
  if (const auto& optimality = solution.optimality) {
    json["optimal"] = optimality->proved;
    if (!optimality->proved) json["optimal_reason"] = optimality->detail;
  }
  if (!reply.plan) return;
  Json& steps = json["plan"] = Json::array();
  for (std::string_view rest = *reply.plan; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1))
    steps.push_back(rest.substr(0, rest.find('\n')));
}

Json core_json(const std::vector<CoreConjunct>& core) {
  Json conjuncts = Json::array();
  for (const CoreConjunct& conjunct : core) {
    conjuncts.push_back({{"line", conjunct.line},
                         {"column", conjunct.column},
                         {"formula", conjunct.text},
                         {"needed", conjunct.needed}});
    if (!conjunct.name.empty()) conjuncts.back()["name"] = conjunct.name;
  }
  return {{"minimal", is_minimal(core)}, {"conjuncts", conjuncts}};
}

double rounded(portfolio::Seconds time) { return std::round(time.count() * 1e4) / 1e4; }

/// Under the names of a result file's columns. Those of a race are its winner's.
Json stats_json(const Solution& solution) {
  const portfolio::Result& result = solution.result;
  const auto seconds = [](portfolio::Seconds time) { return std::round(time.count() * 1e6) / 1e6; };
  Json json = {{"config", result.winner.empty() ? solution.config : result.winner},
               {"wall_s", seconds(result.usage.wall)}};
  if (const std::optional<Stats>& stats = result.reply.stats) {
    json.update({{"encode_s", seconds(stats->encode)},
                 {"solver_s", seconds(stats->solver)},
                 {"check_s", seconds(stats->check)},
                 {"terms", stats->terms}});
  }
  if (result.reply.effort) json["effort"] = *result.reply.effort;
  if (result.reply.solver_calls) json["solver_calls"] = *result.reply.solver_calls;
  if (!solution.setup.empty()) json["setup"] = solution.setup;
  return json;
}

void print_stats(const Json& stats) {
  for (const auto& [name, value] : stats.items()) {
    const std::string text = value.is_string()         ? one_line(value.get<std::string>())
                             : value.is_number_float() ? fmt::format("{:.6f}", value.get<double>())
                                                       : value.dump();
    write(fmt::format("{:<14}{}\n", name, text));
  }
}

Json members_json(const portfolio::Result& result) {
  Json members = Json::array();
  for (const portfolio::MemberResult& member : result.members) {
    Json& entry = members.emplace_back(Json{{"config", member.name},
                                            {"status", name(member.reply.status)},
                                            {"wall_s", rounded(member.usage.wall)}});
    if (!is_verdict(member.reply.status)) entry["reason"] = member.reply.detail;
  }
  return members;
}

Json answer_json(const Solution& solution) {
  const portfolio::Result& result = solution.result;
  const portfolio::Reply& reply = result.reply;
  Json json = {{"result", verdict_word(solution)},
               {"config", result.winner.empty() ? solution.config : result.winner}};
  if (solution.default_sort) json["sort"] = solution.default_sort->name();
  const ReadOptions& options = solution.query.parse;
  if (options.flexible) json["flexible"] = true;
  if (!options.from.empty()) json["from"] = options.from;
  if (options.property) json["property"] = *options.property;
  if (options.partial) json["partial"] = true;
  if (options.initial_zero) json["initial"] = "zero";
  json["status"] = name(reply.status);
  if (reply.status == Status::Sat) json["witness_checked"] = reply.witness_checked;
  if (reply.status == Status::Unsat) {
    json["proof"] = reply.detail;
  } else if (!reply.witness_checked) {
    json["reason"] = reply.detail;
  }
  if (solution.vacuous) json["vacuous"] = true;
  if (solution.certificate_path)
    json["certified"] = solution.certification && !solution.certification->script.empty();
  if (const auto& certification = solution.certification) {
    json[certification->script.empty() ? "certificate_reason" : "certificate_config"] =
        certification->detail;
    json["certificate_s"] = rounded(certification->time);
  }
  if (solution.length_bound) {
    json["shortest"] = is_shortest(solution);
    json["least_size"] = solution.length_bound->least;
    if (!is_shortest(solution)) json["shortest_reason"] = solution.length_bound->obstacle;
  }
  if (!solution.core.empty()) json["core"] = core_json(solution.core);
  add_plan(json, solution);
  json["wall_s"] = rounded(result.usage.wall);
  if (reply.effort) json["effort"] = *reply.effort;
  if (reply.solver_calls) json["solver_calls"] = *reply.solver_calls;
  if (solution.stats) json["stats"] = stats_json(solution);
  json["members"] = members_json(result);
  return json;
}

}  // namespace

std::string print_readable(const Solution& solution, const portfolio::Stop* stop) {
  const portfolio::Reply& reply = solution.result.reply;
  const std::string why = one_line(reply.detail);
  write(verdict_word(solution) + (is_verdict(reply.status) ? "\n" : " (" + why + ")\n"));
  if (reply.status == Status::Sat && !reply.witness_checked) {
    write("The witness is unchecked: " + why + "\n");
  }
  if (const auto& certification = solution.certification) {
    write(certification->script.empty()
              ? "There is no certificate: " + one_line(certification->detail) + "\n"
              : "A checked certificate is in " + one_line(solution.certificate_path.value_or("")) +
                    "\n");
  }
  if (solution.length_bound) print_length_bound(solution);
  if (solution.query.plan && reply.status == Status::Sat) print_plan(solution);
  std::string failure = write_model(solution.result, stop);
  if (!solution.core.empty()) print_core(solution.core);
  if (solution.stats) print_stats(stats_json(solution));
  return failure;
}

std::string print_json(const Solution& solution, const portfolio::Stop* stop) {
  std::string text = answer_json(solution).dump(2, ' ', false, Json::error_handler_t::replace);
  if (!has_model(solution.result)) {
    write(text + "\n");
    return {};
  }
  text.erase(text.rfind('\n'));
  write(text + ",\n  \"model\": ");
  std::string failure = write_model(solution.result, stop);
  if (failure.empty()) write("\n}\n");
  return failure;
}

}  // namespace ltlrace::cli
