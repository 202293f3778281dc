#include "engine/smt/settings.h"

#include <fmt/format.h>

#include "engine/smt/implementations.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace {

void refuse_option(Backend backend, const std::string& option, const std::string& suggestion) {
  throw InputError(fmt::format("{} {} has no option {}{}", name(backend), version(backend),
                               quote(option), suggestion));
}

void refuse_value(Backend backend, const std::string& option, const std::string& value,
                  const std::string& reason) {
  throw InputError(fmt::format("{} {} does not take {} for its option {}: {}", name(backend),
                               version(backend), quote(value), quote(option), one_line(reason)));
}

void refuse_reserved(const std::string& option) {
  throw InputError(fmt::format(
      "the solver's option {} cannot be set, since ltlrace depends on its value", quote(option)));
}

void validate(Backend backend, const SolverSettings& settings) {
  if (settings.seed > SolverSettings::max_seed) {
    throw InputError(fmt::format("the seed {} is too large; the greatest is {}", *settings.seed,
                                 SolverSettings::max_seed));
  }
  for (const auto& [option, value] : settings.options) {
    if (backend == Backend::Z3) validate_z3_option(option, value);
    if (backend == Backend::Cvc5) validate_cvc5_option(option, value);
    if (backend == Backend::Cadical) validate_cadical_option(option, value);
    if (backend == Backend::Piped) validate_piped_option(option, value);
  }
}

}  // namespace ltlrace
