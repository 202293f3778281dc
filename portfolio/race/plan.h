// Who runs in a race, from when, and at what priority.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/logic/features.h"
#include "engine/solve.h"
#include "portfolio/outside/solver.h"
#include "portfolio/process/limits.h"
#include "portfolio/worker/query.h"

namespace ltlrace::portfolio {

struct Member {
  std::variant<Config, OutsideSolver> solver;
  /// From the start of the race. It starts sooner if it is next when another member drops out.
  std::chrono::milliseconds delay{};
  /// From 0 to 19. Where members share a core, each level gives a fifth less of it.
  int nice = 0;
  /// Ends its head start: this long after it starts, it drops to a lower priority.
  std::optional<Demotion> demotion = {};
  /// It races only on formulas that meet all of these: see `meets`.
  std::vector<std::string> conditions = {};
  /// Whether a portfolio lists it. It then races only once, however often it is listed.
  bool listed = false;
  /// Whether the preparer tries it for a moment, before any worker starts. That holds for the first
  /// such member alone.
  bool attempt = false;

  friend bool operator==(const Member&, const Member&) = default;

  std::string name() const {
    const auto* config = std::get_if<Config>(&solver);
    return config != nullptr ? config->name() : std::get<OutsideSolver>(solver).name;
  }
  /// Null for one of our own.
  const OutsideSolver* outside() const { return std::get_if<OutsideSolver>(&solver); }
  /// How it runs, for the `setup` column. Empty for a built-in configuration without options.
  std::string setup() const {
    if (outside() != nullptr) return outside()->description;
    const Config& config = std::get<Config>(solver);
    if (!config.starts_programs()) return config.options.empty() ? "" : config.spelling();
    std::string text = config.spelling();
    if (config.backend == Backend::Piped) text += " command=" + setup_list(config.program.command);
    if (config.encoding)
      text +=
          " encoding=" + setup_list(config.encoding.command) + " format=" + config.encoding.format;
    return config.preprocess ? text + " preprocess=" + setup_list(config.preprocess.command) : text;
  }
};

/// Members start in order of delay, and then of position.
using Plan = std::vector<Member>;

/// Whether a formula meets a condition such as `shifts & !nonlinear | propositional`. Throws
/// InputError if the text is none.
bool meets(const Features& features, std::string_view condition, Shape shape = {});

/// Those of the candidates that race on such a formula. One for each core starts at once, and if
/// each has a core, none is given a lower priority. None pauses on more than two cores.
Plan select_members(const Plan& candidates, const Features& features, std::size_t cores,
                    Shape shape = {});

}  // namespace ltlrace::portfolio
