#include "engine/smt/linked/cvc5_library.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <vector>

#include "engine/smt/implementations.h"
#include "support/suggestion.h"

namespace ltlrace {
namespace {

/// Those that we set, that change what an answer means, or that are for cvc5's own program, and
/// print, open files or exit.
constexpr std::array cvc5_reserved{"incremental",
                                   "produce-models",
                                   "produce-unsat-assumptions",
                                   "rlimit-per",
                                   "reproducible-resource-limit",
                                   "force-logic",
                                   "global-negate",
                                   "preprocess-only",
                                   "parse-only",
                                   "compute-partitions",
                                   "help",
                                   "help-regular",
                                   "help-option-categories",
                                   "version",
                                   "copyright",
                                   "show-config",
                                   "show-debug-tags",
                                   "show-trace-tags",
                                   "in",
                                   "out",
                                   "err",
                                   "regular-output-channel",
                                   "diagnostic-output-channel",
                                   "write-partitions-to",
                                   "partitions-out",
                                   "output",
                                   "tlimit"};

}  // namespace

void configure_cvc5(cvc5::Solver& solver, const SolverSettings& settings) {
  if (settings.seed) {
    for (const char* name : cvc5_seed_options) {
      solver.setOption(name, std::to_string(*settings.seed));
    }
  }
  for (const auto& [name, value] : settings.options) solver.setOption(name, value);
}

std::string operator_name(const cvc5::Term& term) {
  // Each version has another function for this, but all have the stream operator.
  std::ostringstream text;
  text << term.getKind();
  return text.str();
}

void validate_cvc5_option(const std::string& option, const std::string& value) {
  Cvc5Instance trial;
  const std::vector<std::string> names = trial.solver.getOptionNames();
  if (std::ranges::count(names, option) == 0) {
    refuse_option(Backend::Cvc5, option, suggestion(option, names));
  }
  if (std::ranges::count(cvc5_reserved, option) > 0) refuse_reserved(option);
  // For this value cvc5 would print the choices and end the process.
  if (value == "help") refuse_value(Backend::Cvc5, option, value, "ask the cvc5 program for help");
  try {
    trial.solver.setOption("incremental", "true");
    trial.solver.setOption("produce-models", "true");
    trial.solver.setOption(option, value);
    // Only now does it object to an option that rules out those two.
    trial.solver.setLogic("QF_UFLIRA");
    trial.solver.checkSat();
  } catch (const cvc5::CVC5ApiException& error) {
    std::string reason = error.getMessage();
    const cvc5::OptionInfo info = trial.solver.getOptionInfo(option);
    if (const auto* choice = std::get_if<cvc5::OptionInfo::ModeInfo>(&info.valueInfo);
        choice != nullptr && std::ranges::count(choice->modes, value) == 0) {
      reason = fmt::format("it takes {}{}", fmt::join(choice->modes, ", "),
                           suggestion(value, choice->modes));
    }
    refuse_value(Backend::Cvc5, option, value, reason);
  }
}

std::string cvc5_version() {
  std::string quoted = Cvc5Instance().solver.getInfo("version");
  std::erase(quoted, '"');
  return quoted;
}

}  // namespace ltlrace
