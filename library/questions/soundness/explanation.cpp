#include "library/questions/soundness/explanation.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

#include "engine/formats/process/decimal.h"
#include "engine/formats/witness/format.h"
#include "support/text.h"

namespace ltlrace::soundness {
namespace {

constexpr std::size_t most_obstacles = 10;
constexpr std::size_t most_listed = 6;
/// Of a long table, so many lines are kept at each end.
constexpr std::size_t shown_lines = 50;
constexpr std::size_t most_model_values = 1'000'000;

std::string without_middle(const std::string& table) {
  std::vector<std::size_t> ends;
  for (std::size_t at = 0; (at = table.find('\n', at)) != std::string::npos;) ends.push_back(++at);
  if (ends.size() <= 3 * shown_lines) return table;
  return table.substr(0, ends[shown_lines - 1]) +
         fmt::format("... {} ...\n", counted(ends.size() - 2 * shown_lines, "step")) +
         table.substr(ends[ends.size() - shown_lines - 1]);
}

std::string with_single_blanks(const std::string& text) {
  std::istringstream words(text);
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return one_line(line);
}

}  // namespace

Counterexample Explainer::shown(Counterexample::Kind kind, const NetRun& run, std::string summary) {
  const Witness witness = runner_.checked(run);
  Counterexample example{.kind = kind,
                         .table = without_middle(model_.view(witness)),
                         .explanation = {std::move(summary)}};
  for (const std::size_t t : run.path) example.transitions.push_back(model_.net.transitions[t].id);
  if (witness.length * model_.runs.symbols.size() <= most_model_values)
    example.model = witness_json(model_.runs, witness);
  return example;
}

std::string Explainer::name_of(std::size_t transition) const {
  const std::string& label = model_.net.transitions[transition].label;
  const std::string& name = model_.view.transitions[transition].fires.name();
  return name == label ? quote(label) : fmt::format("{} [{}]", quote(label), one_line(name));
}

std::string Explainer::tokens_in(std::size_t place, Count count) const {
  return (count == 1 ? "a token" : counted(static_cast<std::uint64_t>(count), "token")) + " in " +
         quote(model_.view.places[place].name());
}

std::string Explainer::surplus(const Marking& marking, const Marking& other) const {
  std::vector<std::string> parts;
  for (std::size_t p = 0; p < marking.size(); ++p) {
    if (marking[p] > other[p]) parts.push_back(tokens_in(p, marking[p] - other[p]));
  }
  return short_list(parts, most_listed);
}

std::string Explainer::value_text(std::size_t variable, const Number& value) const {
  const auto& [symbol, is_string] = model_.view.variables[variable];
  const std::vector<std::string>& strings = model_.view.strings;
  const std::string name = one_line(symbol.name());
  if (symbol.sort().is_bool()) return name + (value.is_zero() ? " = false" : " = true");
  if (!is_string) return name + " = " + process::decimal_text(value);
  if (value < 0 || value >= std::ssize(strings)) return name + " is none of the net's strings";
  return fmt::format("{} = \"{}\"", name,
                     one_line(strings[static_cast<std::size_t>(value.to_int64().value())]));
}

std::string Explainer::obstacle(const NetRun& run, std::size_t transition) const {
  const pnml::Transition& given = model_.net.transitions[transition];
  std::vector<std::string> missing;
  for (const PlaceArc& arc : game_.arcs(transition)) {
    const Count tokens = run.marking[arc.place];
    if (tokens < arc.needed) missing.push_back(tokens_in(arc.place, arc.needed - tokens));
    if (tokens < arc.below) continue;
    const std::optional<Number>& inhibitor = given.arcs.at(arc.place).below;
    return inhibitor && tokens >= *inhibitor
               ? "is inhibited by " + tokens_in(arc.place, tokens)
               : "would exceed the capacity of " + quote(model_.view.places[arc.place].name());
  }
  if (!missing.empty()) return "lacks " + short_list(missing, most_listed);
  const pnml::Access& access = model_.accesses[transition];
  std::vector<std::string> values;
  for (const std::size_t v : access.read) values.push_back(value_text(v, run.values.back()[v]));
  const std::string guard = "needs " + with_single_blanks(given.guard.value().content);
  const std::string now = short_list(values, most_listed);
  if (access.written.empty()) return guard + (now.empty() ? ", which is false" : ", but " + now);
  return guard + ", but can write nothing that meets this" + (now.empty() ? "" : " where " + now);
}

void Explainer::add_obstacles(const NetRun& run, const std::vector<std::size_t>& able,
                              std::vector<std::string>& lines) const {
  std::vector<std::string> found;
  std::vector<bool> wanted(run.marking.size());
  for (std::size_t t = 0; t < game_.transitions(); ++t) {
    bool near = false;
    for (const PlaceArc& arc : game_.arcs(t)) {
      if (arc.needed > 0 || arc.resets) wanted[arc.place] = true;
      near |= arc.needed > 0 && run.marking[arc.place] > 0;
    }
    if (near && std::ranges::count(able, t) == 0)
      found.push_back(name_of(t) + " " + obstacle(run, t) + ".");
  }
  for (std::size_t p = 0; p < wanted.size(); ++p) {
    const auto may_stay = [&](const Marking& final) {
      return run.marking[p] <= final[p] || (model_.finals.at_least && final[p] > 0);
    };
    if (wanted[p] || std::ranges::any_of(game_.finals(), may_stay)) continue;
    found.push_back(
        "No transition takes the " +
        (run.marking[p] == 1 ? tokens_in(p, 1).substr(2) : tokens_in(p, run.marking[p])) + ".");
  }
  if (found.size() > most_obstacles + 1) {
    found[most_obstacles] = fmt::format("And {} more.", found.size() - most_obstacles);
    found.resize(most_obstacles + 1);
  }
  lines.insert(lines.end(), found.begin(), found.end());
}

Counterexample Explainer::deadlock(const NetRun& run, std::size_t lost) {
  Counterexample example = shown(Counterexample::Kind::Deadlock, run,
                                 "Deadlock: the marking is not final, and no transition can fire.");
  add_obstacles(run, {}, example.explanation);
  if (lost < run.path.size()) {
    example.explanation.push_back(
        fmt::format("From step {} on, no final marking could be reached.", lost));
  }
  return example;
}

Counterexample Explainer::stuck(const NetRun& run) {
  const std::size_t count = game_.transitions();
  // The transition that has waited longest goes first, so that a loop is left where it can be.
  std::vector<std::size_t> queue(count);
  std::iota(queue.begin(), queue.end(), 0);
  std::set<std::size_t> fired;
  std::map<std::size_t, std::string> refused_later;
  NetRun longer = run;
  const auto fires = [&](std::size_t t) {
    if (runner_.extend(longer, t)) return true;
    if (game_.enables(longer.marking, t) && !game_.enables(run.marking, t) &&
        !refused_later.contains(t))
      refused_later.emplace(t, "Later, " + name_of(t) + " " + obstacle(longer, t) + ".");
    return false;
  };
  while (longer.path.size() < run.path.size() + 2 * count + 20) {
    const auto next = std::ranges::find_if(queue, fires);
    if (next == queue.end()) return deadlock(longer, run.path.size());
    fired.insert(*next);
    std::rotate(next, next + 1, queue.end());
  }
  runner_.checked(longer);
  std::vector<std::size_t> able(fired.begin(), fired.end());
  std::vector<std::string> names;
  names.reserve(able.size());
  for (const std::size_t t : able) names.push_back(name_of(t));
  Counterexample example =
      shown(Counterexample::Kind::Livelock, run,
            "Livelock: no final marking can be reached from here, though the run can go on with " +
                short_list(names, most_listed) + ".");
  for (std::size_t t = 0; t < count; ++t) {
    NetRun trial{{}, {run.values.back()}, run.marking};
    if (runner_.extend(trial, t) || refused_later.contains(t)) able.push_back(t);
  }
  add_obstacles(run, able, example.explanation);
  for (const auto& [transition, sentence] : refused_later) {
    if (!fired.contains(transition) && example.explanation.size() <= most_obstacles)
      example.explanation.push_back(sentence);
  }
  return example;
}

Counterexample Explainer::leftover(const NetRun& run) {
  Marking final = game_.finals()[game_.covered_final(run.marking).value()];
  for (std::size_t p = 0; p < final.size() && model_.finals.at_least; ++p) {
    if (final[p] > 0) final[p] = run.marking[p];
  }
  return shown(Counterexample::Kind::Leftover, run,
               "This is a final marking with more left over: " + surplus(run.marking, final) + ".");
}

Counterexample Explainer::unbounded(const NetRun& run, std::size_t start, const Marking& smaller) {
  const std::size_t end = run.path.size();
  const std::string steps = start + 1 == end ? fmt::format("Step {}", end)
                                             : fmt::format("Steps {} to {}", start + 1, end);
  return shown(Counterexample::Kind::Unbounded, run,
               fmt::format("{} can be repeated for ever. Each round adds {}.", steps,
                           surplus(run.marking, smaller)));
}

}  // namespace ltlrace::soundness
