#include "benchmarks/suite/generator.h"

#include <fmt/format.h>

#include <tuple>

#include "portfolio/outside/placeholders.h"
#include "portfolio/process/process.h"
#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::benchmarks {
namespace {

/// Empty if it has printed something, and has ended well.
std::string fault_of(const portfolio::Capture& printed, portfolio::Seconds timeout) {
  if (printed.overflowed)
    return "it printed more than " + portfolio::memory_text(max_formula_bytes);
  if (printed.termination.cause == portfolio::ExitCause::Timeout) {
    return fmt::format("it did not end within its timeout of {} s", timeout.count());
  }
  const std::string said = portfolio::last_line_of(printed.errors);
  if (!printed.succeeded()) return describe(printed.termination) + said;
  const bool blank = printed.output.find_first_not_of(" \t\r\n") == std::string::npos;
  return blank ? "it printed no formula" + said : "";
}

}  // namespace

bool Generator::makes_same_instances(const Generator& other) const {
  const auto definition = [](const Generator& one) {
    return std::tuple(one.text, one.command, one.parameters, one.command.empty() ? "" : one.folder,
                      one.verdict, one.given_sort, one.from);
  };
  return definition(*this) == definition(other);
}

const Generator* generator_of(const Family& family) {
  return family.formula == nullptr ? static_cast<const Generator*>(&family) : nullptr;
}

void require_program(const Family& family) {
  const Generator* generator = generator_of(family);
  if (generator == nullptr || generator->command.empty() ||
      portfolio::find_program(generator->command[0]))
    return;
  throw InputError(fmt::format("cannot run the generator '{}': there is no executable file '{}'",
                               family.name, generator->command[0]));
}

std::string generate_text(const Family& family, std::size_t n, const std::vector<int>& cores,
                          const portfolio::Stop* stop) {
  const Generator* generator = generator_of(family);
  if (generator == nullptr) return generate(family, n);
  if (generator->function) {
    std::string text = generator->function(n);
    if (text.find_first_not_of(" \t\r\n") != std::string::npos) return text;
    fail_to_generate(family, n, "it gave no formula");
  }
  portfolio::Placeholders values = generator->parameters;
  values.emplace("n", std::to_string(n));
  if (generator->command.empty())
    return portfolio::fill_placeholders(generator->text, values) + '\n';
  portfolio::Launch launch = {.command = generator->command,
                              .time = generator->timeout,
                              .cores = cores,
                              .directory = generator->folder};
  for (std::size_t i = 1; i < launch.command.size(); ++i) {
    launch.command[i] = portfolio::fill_placeholders(launch.command[i], values);
  }
  portfolio::Capture printed = portfolio::capture(launch, stop, max_formula_bytes);
  const std::string fault = fault_of(printed, generator->timeout);
  if (!fault.empty()) fail_to_generate(family, n, fault);
  return std::move(printed.output);
}

void fail_to_generate(const Family& family, std::size_t n, std::string_view why) {
  throw InputError(fmt::format("the generator '{}' failed at size {}: {}", family.name, n, why));
}

}  // namespace ltlrace::benchmarks
