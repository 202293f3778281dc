#include "cli/common/analysis.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "support/text.h"

namespace ltlrace::cli {
namespace {

using Json = nlohmann::ordered_json;
using v1::Analysis;
using v1::Soundness;
using Report = v1::Consistency;
using Flaw = Report::Flaw;
using RequirementReport = Report::Requirement;
using Counterexample = Soundness::Counterexample;
using TransitionUse = Soundness::Transition;
using Lines = std::vector<std::string>;

Json truth_json(std::optional<bool> truth) { return truth ? Json(*truth) : Json(); }

std::string finished_json(Json json, const Lines& undecided, const std::string& obstacle) {
  json["undecided"] = undecided;
  if (!undecided.empty()) json["reason"] = obstacle;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// Nothing if there are no lines.
std::string section_text(const std::string& title, const Lines& lines) {
  std::string text = lines.empty() ? "" : title + ":\n";
  for (const std::string& line : lines) text += "  " + one_line(line) + '\n';
  return text;
}

std::string undecided_text(const Lines& undecided, const std::string& obstacle) {
  return section_text("Undecided (" + one_line(obstacle) + ")", undecided);
}

std::string example_text(const std::optional<Counterexample>& example) {
  if (!example) return "";
  std::string text;
  for (std::string_view rest = example->table; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n') + 1);
    text.append("  ").append(line);
    rest.remove_prefix(line.size());
  }
  for (const std::string& sentence : example->explanation) text += "  " + sentence + '\n';
  return text;
}

/// With the members by which `check` knows how to read the net.
Json example_json(const Counterexample& example, const v1::ParseOptions& options) {
  constexpr std::array kinds = {"deadlock", "livelock", "leftover", "unbounded"};
  Json json = {{"kind", kinds.at(static_cast<std::size_t>(example.kind))},
               {"transitions", example.transitions},
               {"explanation", example.explanation}};
  if (example.model.empty()) return json;
  if (!options.format.empty()) json["from"] = options.format;
  json["partial"] = true;
  if (options.initial_zero == true) json["initial"] = "zero";
  json["model"] = Json::parse(example.model);
  return json;
}

std::string transition_text(const TransitionUse& use) {
  return use.label == use.id ? use.id : fmt::format("{} [{}]", use.label, use.id);
}

Lines transitions_where(const Soundness& answer, std::optional<bool> fires, bool ids) {
  Lines found;
  for (const TransitionUse& use : answer.transitions) {
    if (use.fires == fires) found.push_back(ids ? use.id : transition_text(use));
  }
  return found;
}

Lines names_at(const Report& report, const std::vector<std::size_t>& positions) {
  Lines names;
  names.reserve(positions.size());
  for (const std::size_t i : positions) names.push_back(report.requirements[i].name);
  return names;
}

std::string requirement_text(const RequirementReport& requirement) {
  return requirement.name + (requirement.text.empty() ? "" : ": " + requirement.text);
}

/// A line for the subject, and one for each cause.
void add_flaw(const Report& report, const std::string& subject, const Flaw& flaw,
              const char* linking, Lines& lines) {
  if (!flaw.is_shown()) return;
  lines.push_back(subject);
  if (!flaw.causes) return;
  if (flaw.causes->empty()) lines.emplace_back("  whatever the requirements say");
  for (const std::size_t i : *flaw.causes) {
    lines.push_back(fmt::format("  {} {}", i == flaw.causes->front() ? linking : "and",
                                requirement_text(report.requirements[i])));
  }
}

std::string conflict_text(const Report& report) {
  if (report.conflict.empty()) return "The file has no model even without its requirements.\n";
  Lines lines;
  for (const std::size_t i : report.conflict)
    lines.push_back(requirement_text(report.requirements[i]));
  return section_text(
      std::string(report.perhaps_needless.empty() ? "A minimal conflict"
                                                  : "A conflict, perhaps not minimal") +
          (report.has_assumptions ? ", given the rest of the file" : ""),
      lines);
}

std::string flaws_text(const Report& report) {
  Lines redundant;
  Lines vacuous;
  Lines dead;
  Lines only_short;
  for (const RequirementReport& own : report.requirements) {
    add_flaw(report, requirement_text(own), own.redundant, "by", redundant);
    add_flaw(report, requirement_text(own), own.vacuous, "because of", vacuous);
  }
  for (const auto& activity : report.activities)
    add_flaw(report, activity.name, activity.dead, "because of", dead);
  add_flaw(report, "none has more than " + counted(report.longest_model, "state"),
           report.only_short, "because of", only_short);
  return section_text("Redundant, since the others imply it", redundant) +
         section_text("Vacuous, since its trigger can never occur", vacuous) +
         section_text("Activities that can never happen", dead) +
         section_text("Warning: the only models are trivially short", only_short);
}

std::string soundness_text(const Soundness& answer) {
  const Lines dead = transitions_where(answer, false, false);
  const Lines open = transitions_where(answer, std::nullopt, false);
  const auto line = [](const char* question, std::optional<bool> truth) {
    return fmt::format("{}: {}\n", question, !truth ? "undecided" : *truth ? "yes" : "no");
  };
  std::string text = line("A final marking can always be reached", answer.can_complete);
  text += example_text(answer.stuck);
  text += line("No token is left over at the end", answer.completes_properly);
  text += example_text(answer.leftover);
  text += fmt::format("Every transition can fire: {}\n", !dead.empty()  ? "no"
                                                         : open.empty() ? "yes"
                                                                        : "undecided");
  for (const std::string& name : dead) text += "  Dead: " + one_line(name) + '\n';
  for (const std::string& name : open) text += "  Undecided: " + one_line(name) + '\n';
  if (answer.unbounded) text += "The net is unbounded:\n" + example_text(answer.unbounded);
  if (!answer.is_decided())
    text += "Why something is undecided: " + one_line(answer.obstacle) + '\n';
  return text;
}

std::string soundness_json(const Analysis& analysis, const Soundness& answer,
                           const v1::ParseOptions& options) {
  Json json = {{"result", analysis.result},
               {"can_complete", truth_json(answer.can_complete)},
               {"completes_properly", truth_json(answer.completes_properly)},
               {"dead_transitions", transitions_where(answer, false, true)},
               {"counterexamples", Json::object()}};
  for (const auto& [key, example] :
       {std::pair("can_complete", &answer.stuck), std::pair("completes_properly", &answer.leftover),
        std::pair("bounded", &answer.unbounded)}) {
    if (*example) json["counterexamples"][key] = example_json(**example, options);
  }
  return finished_json(std::move(json), analysis.undecided, answer.obstacle);
}

std::string requirements_text(const Report& report, const Lines& undecided, bool with_traces) {
  std::string text;
  if (!report.consistent.value_or(true)) text += conflict_text(report);
  if (report.consistent.value_or(false)) {
    const std::string flaws = flaws_text(report);
    text += flaws.empty() && undecided.empty()
                ? fmt::format("No requirement is redundant or vacuous{}.\n",
                              report.activities.empty() ? "" : ", and every activity can happen")
                : flaws;
  }
  if (with_traces && !report.requirements.empty()) {
    const auto has_trace = [](const RequirementReport& own) { return own.trace.has_value(); };
    text += fmt::format("Wrote a trace for {} of {}.\n",
                        std::ranges::count_if(report.requirements, has_trace),
                        counted(report.requirements.size(), "requirement"));
  }
  return text + undecided_text(undecided, report.obstacle);
}

std::string requirements_json(const Analysis& analysis, const Report& report) {
  Json json = {{"result", analysis.result}, {"conflict", names_at(report, report.conflict)}};
  Json causes = Json::object();
  const auto list = [&](const char* key, const auto& subjects, auto member) {
    json[key] = Json::array();
    for (const auto& subject : subjects) {
      const Flaw& flaw = subject.*member;
      if (flaw.is_shown()) json[key].push_back(subject.name);
      if (flaw.causes) causes[key][subject.name] = names_at(report, *flaw.causes);
    }
  };
  list("redundant", report.requirements, &RequirementReport::redundant);
  list("vacuous", report.requirements, &RequirementReport::vacuous);
  list("dead_activities", report.activities, &Report::Activity::dead);
  if (report.only_short.is_shown()) json["longest_model"] = report.longest_model;
  if (report.only_short.causes)
    causes["longest_model"] = names_at(report, *report.only_short.causes);
  json["causes"] = std::move(causes);
  for (const RequirementReport& own : report.requirements) {
    if (own.trace) json["traces"][own.name] = own.trace->path;
  }
  return finished_json(std::move(json), analysis.undecided, report.obstacle);
}

}  // namespace

std::string analysis_text(const Analysis& analysis, bool with_traces) {
  return analysis.result + '\n' +
         (analysis.soundness
              ? soundness_text(*analysis.soundness)
              : requirements_text(analysis.consistency.value(), analysis.undecided, with_traces));
}

std::string analysis_json(const Analysis& analysis, const v1::ParseOptions& options) {
  return analysis.soundness ? soundness_json(analysis, *analysis.soundness, options)
                            : requirements_json(analysis, analysis.consistency.value());
}

}  // namespace ltlrace::cli
