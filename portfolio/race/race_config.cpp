#include "portfolio/race/race_config.h"

#include <fnmatch.h>

#include <algorithm>

#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

constexpr Features typical = {.integers = true, .shifts = true};

Member parse_member(std::string_view name, std::span<const OutsideSolver> outsiders) {
  const auto outsider = std::ranges::find(outsiders, name, &OutsideSolver::name);
  if (outsider != outsiders.end()) return {*outsider};
  if (name == "portfolio") {
    throw InputError("the portfolio cannot join a race: name its members, or run it beside them");
  }
  try {
    return {parse_config(name)};
  } catch (const InputError& error) {
    std::string others = "portfolio";
    for (const OutsideSolver& solver : outsiders) others += ", " + solver.name;
    throw InputError(error.what() + ("\nThere are also races, as in a+b, and: " + others));
  }
}

Plan moved_to(Backend backend, const Plan& plan) {
  std::vector<Config> unused = all_configs();
  Plan moved;
  for (Member member : plan) {
    auto& config = std::get<Config>(member.solver);
    config.backend = backend;
    if (std::erase(unused, config) != 0) moved.push_back(member);
  }
  if (moved.empty()) moved.push_back({Config{"doubling", backend}});
  return moved;
}

}  // namespace

Plan Lineup::plan(const Features& features, std::size_t cores, std::optional<Seconds> limit) const {
  if (!is_portfolio()) return members;
  const Plan chosen = default_plan(features, cores, limit);
  return backend ? moved_to(*backend, chosen) : chosen;
}

std::size_t Lineup::cores(std::size_t available) const {
  return std::min(available, plan(typical, available).size());
}

bool Lineup::has_outsider() const {
  return std::ranges::any_of(members, [](const Member& member) {
    return std::holds_alternative<OutsideSolver>(member.solver);
  });
}

Lineup parse_lineup(std::string_view name, std::span<const OutsideSolver> outsiders) {
  Lineup lineup = {std::string(name)};
  if (name == "portfolio") return lineup;
  for (std::size_t start = 0; start <= name.size();) {
    const std::size_t end = std::min(name.find('+', start), name.size());
    lineup.members.push_back(parse_member(name.substr(start, end - start), outsiders));
    start = end + 1;
  }
  if (lineup.members.size() > max_members) {
    throw InputError("a race takes at most " + std::to_string(max_members) + " members");
  }
  return lineup;
}

std::vector<Lineup> parse_lineups(const std::string& name,
                                  std::span<const OutsideSolver> outsiders) {
  std::vector<Lineup> lineups;
  if (name == "members") {
    for (const Member& member : default_plan(typical, max_members)) {
      lineups.push_back({member.name(), {{member.solver}}});
    }
    return lineups;
  }
  const std::string pattern = name == "all" ? "*" : name;
  for (const Config& config : all_configs()) {
    if (fnmatch(pattern.c_str(), config.name().c_str(), 0) != 0) continue;
    lineups.push_back({config.name(), {{config}}});
  }
  if (lineups.empty()) lineups.push_back(parse_lineup(name, outsiders));
  return lineups;
}

}  // namespace ltlrace::portfolio
