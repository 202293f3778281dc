#include "engine/smt/linked/cadical_library.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <vector>

#include "engine/smt/implementations.h"
#include "support/suggestion.h"

namespace ltlrace {
namespace {

/// Those that print, and one that adds variables of its own.
constexpr std::array cadical_reserved{"quiet", "verbose", "report", "factor"};

std::optional<int> cadical_value(const std::string& text) {
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  int value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return stop == end && error == std::errc() ? std::optional(value) : std::nullopt;
}

/// CaDiCaL has no call that lists its options, so it is asked about each name that is one slip
/// away from `typed`.
std::vector<std::string> cadical_options_near(const std::string& typed) {
  std::vector<std::string> names;
  const auto consider = [&](std::string name) {
    if (CaDiCaL::Solver::is_valid_option(name.c_str())) names.push_back(std::move(name));
  };
  for (std::size_t i = 0; i <= typed.size() && i < 40; ++i) {
    consider(std::string(typed).erase(i, 1));
    if (i + 1 < typed.size()) consider(std::string(typed).replace(i, 2, {typed[i + 1], typed[i]}));
    for (char letter = 'a'; letter <= 'z'; ++letter) {
      consider(std::string(typed).insert(i, 1, letter));
      consider(std::string(typed).replace(i, 1, 1, letter));
    }
  }
  return names;
}

}  // namespace

void configure_cadical(CaDiCaL::Solver& solver, const SolverSettings& settings) {
  solver.set("quiet", 1);
  // With this technique on, CaDiCaL 3 wants each variable declared. Older ones ignore the name.
  solver.set("factor", 0);
  if (settings.seed) solver.set("seed", static_cast<int>(*settings.seed));
  for (const auto& [name, value] : settings.options) {
    solver.set(name.c_str(), cadical_value(value).value());
  }
}

void validate_cadical_option(const std::string& option, const std::string& value) {
  if (!CaDiCaL::Solver::is_valid_option(option.c_str())) {
    refuse_option(Backend::Cadical, option, suggestion(option, cadical_options_near(option)));
  }
  if (std::ranges::count(cadical_reserved, option) > 0) refuse_reserved(option);
  const std::optional<int> number = cadical_value(value);
  if (!number) refuse_value(Backend::Cadical, option, value, "it wants an integer, true or false");
  CaDiCaL::Solver trial;
  trial.set(option.c_str(), *number);
  if (const int taken = trial.get(option.c_str()); taken != *number) {
    refuse_value(Backend::Cadical, option, value,
                 "the nearest in range is " + std::to_string(taken));
  }
}

std::string cadical_version() { return CaDiCaL::Solver::version(); }

}  // namespace ltlrace
