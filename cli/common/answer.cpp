#include "cli/common/answer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/common/plans.h"
#include "engine/witness/far/segments.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

using Json = nlohmann::ordered_json;
using v1::Decision;

void write(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

bool is_sat(const Decision& decision) { return decision.verdict == v1::Verdict::Sat; }

std::string verdict_word(const Decision& decision, const AnswerForm& form) {
  if (decision.verdict == v1::Verdict::Unknown) return "UNKNOWN";
  if (form.validity) return is_sat(decision) ? "NOT VALID" : "VALID";
  return is_sat(decision) ? "SAT" : "UNSAT";
}

bool is_minimal(const std::vector<v1::Conjunct>& core) {
  return std::ranges::all_of(core, &v1::Conjunct::needed);
}

void print_core(const std::vector<v1::Conjunct>& core) {
  write(is_minimal(core) ? "Minimal core:\n"
                         : "Core, perhaps not minimal (the checks marked ? gave no verdict):\n");
  for (const v1::Conjunct& conjunct : core) {
    const std::string place =
        conjunct.line == 0 ? "the property"
                           : fmt::format("line {}, column {}", conjunct.line, conjunct.column);
    const std::string label =
        conjunct.name.empty() ? place : fmt::format("{} ({})", one_line(conjunct.name), place);
    write(fmt::format("{} {}: {}\n", conjunct.needed ? ' ' : '?', label, conjunct.formula));
  }
}

Json core_json(const std::vector<v1::Conjunct>& core) {
  Json conjuncts = Json::array();
  for (const v1::Conjunct& conjunct : core) {
    conjuncts.push_back({{"line", conjunct.line},
                         {"column", conjunct.column},
                         {"formula", conjunct.formula},
                         {"needed", conjunct.needed}});
    if (!conjunct.name.empty()) conjuncts.back()["name"] = conjunct.name;
  }
  return {{"minimal", is_minimal(core)}, {"conjuncts", conjuncts}};
}

double rounded(v1::Seconds time) { return std::round(time.count() * 1e4) / 1e4; }

void print_length_bound(const v1::Optimality& shortest, std::uint64_t size) {
  const std::string states = counted(size, "state");
  if (shortest.proved) return write(fmt::format("A shortest model has {}.\n", states));
  write(fmt::format(
      "This model of {} could not be shown to be shortest: {}.{}\n", states,
      one_line(shortest.detail),
      shortest.least_size > 1 ? fmt::format(" None has fewer than {}.", shortest.least_size) : ""));
}

void print_plan(const Decision& decision, const AnswerForm& form) {
  if (!decision.plan) {
    if (!decision.size || *decision.size <= max_expanded_states) return;
    return write(fmt::format("; {}: too many to be written out. -m shows the run with its loops.\n",
                             counted(*decision.size - 1, "step")));
  }
  if (!form.plan_path && !decision.model) write(decision.plan->text);
  write(plan_comments(*decision.plan, decision.optimal));
}

void add_plan(Json& json, const Decision& decision) {
  const std::optional<v1::Plan>& plan = decision.plan;
  if (plan) json["plan_length"] = plan->length;
  if (plan && plan->metric && *plan->metric != v1::Value()) json["metric"] = plan->metric->str();
  if (const auto& optimality = decision.optimal) {
    json["optimal"] = optimality->proved;
    if (!optimality->proved) json["optimal_reason"] = optimality->detail;
  }
  if (!plan) return;
  Json& steps = json["plan"] = Json::array();
  for (std::string_view rest = plan->text; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1))
    steps.push_back(rest.substr(0, rest.find('\n')));
}

/// Under the names of a result file's columns. Those of a race are its winner's.
Json stats_json(const Decision& decision) {
  const v1::Statistics& statistics = decision.statistics;
  const auto seconds = [](v1::Seconds time) { return std::round(time.count() * 1e6) / 1e6; };
  Json json = {{"config", decision.config}, {"wall_s", seconds(statistics.wall)}};
  if (const auto& phases = statistics.phases) {
    json.update({{"encode_s", seconds(phases->encode)},
                 {"solver_s", seconds(phases->solver)},
                 {"check_s", seconds(phases->check)},
                 {"terms", phases->terms}});
  }
  if (statistics.effort) json["effort"] = *statistics.effort;
  if (statistics.solver_calls) json["solver_calls"] = *statistics.solver_calls;
  if (!statistics.setup.empty()) json["setup"] = statistics.setup;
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

Json members_json(const Decision& decision) {
  Json members = Json::array();
  for (const v1::MemberReport& member : decision.members) {
    Json& entry = members.emplace_back(Json{
        {"config", member.config}, {"status", member.status}, {"wall_s", rounded(member.wall)}});
    if (member.status != "sat" && member.status != "unsat") entry["reason"] = member.detail;
  }
  return members;
}

Json answer_json(const Decision& decision, const AnswerForm& form) {
  Json json = {{"result", verdict_word(decision, form)}, {"config", decision.config}};
  if (decision.default_sort)
    json["sort"] = decision.default_sort == v1::Sort::Real ? "Real" : "Int";
  const v1::ParseOptions& options = form.reading;
  if (options.flexible) json["flexible"] = true;
  if (!options.format.empty()) json["from"] = options.format;
  if (options.property) json["property"] = *options.property;
  if (options.partial) json["partial"] = true;
  if (options.initial_zero == true) json["initial"] = "zero";
  json["status"] = decision.status;
  if (is_sat(decision)) json["witness_checked"] = decision.checked;
  if (decision.verdict == v1::Verdict::Unsat) {
    json["proof"] = decision.detail;
  } else if (!decision.checked) {
    json["reason"] = decision.detail;
  }
  if (decision.vacuous) json["vacuous"] = true;
  const std::optional<v1::Certificate>& certificate = decision.certificate;
  if (form.certificate_path) json["certified"] = certificate && !certificate->script.empty();
  if (certificate) {
    json[certificate->script.empty() ? "certificate_reason" : "certificate_config"] =
        certificate->detail;
    json["certificate_s"] = rounded(certificate->time);
  }
  if (const auto& shortest = decision.shortest) {
    json["shortest"] = shortest->proved;
    json["least_size"] = shortest->least_size;
    if (!shortest->proved) json["shortest_reason"] = shortest->detail;
  }
  if (!decision.core.empty()) json["core"] = core_json(decision.core);
  add_plan(json, decision);
  const v1::Statistics& statistics = decision.statistics;
  json["wall_s"] = rounded(statistics.wall);
  if (statistics.effort) json["effort"] = *statistics.effort;
  if (statistics.solver_calls) json["solver_calls"] = *statistics.solver_calls;
  if (form.stats) json["stats"] = stats_json(decision);
  json["members"] = members_json(decision);
  return json;
}

}  // namespace

void print_start(const Decision& decision, const AnswerForm& form) {
  if (form.json) {
    std::string text =
        answer_json(decision, form).dump(2, ' ', false, Json::error_handler_t::replace);
    return write(decision.model ? text.erase(text.rfind('\n')) + ",\n  \"model\": " : text + "\n");
  }
  const std::string why = one_line(decision.detail);
  write(verdict_word(decision, form) +
        (decision.verdict == v1::Verdict::Unknown ? " (" + why + ")\n" : "\n"));
  if (is_sat(decision) && !decision.checked) write("The witness is unchecked: " + why + "\n");
  if (const auto& certificate = decision.certificate) {
    write(certificate->script.empty()
              ? "There is no certificate: " + one_line(certificate->detail) + "\n"
              : "A checked certificate is in " + one_line(form.certificate_path.value_or("")) +
                    "\n");
  }
  if (decision.shortest) print_length_bound(*decision.shortest, decision.size.value());
  if (decision.planning && is_sat(decision)) print_plan(decision, form);
}

bool print_model_text(std::string_view block) {
  write(block);
  return std::ferror(stdout) == 0;
}

void print_end(const Decision& decision, const AnswerForm& form, bool had_model) {
  if (form.json) return write(had_model && decision.model_failure.empty() ? "\n}\n" : "");
  if (!decision.core.empty()) print_core(decision.core);
  if (form.stats) print_stats(stats_json(decision));
}

}  // namespace ltlrace::cli
