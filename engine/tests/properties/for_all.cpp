#include "engine/tests/properties/for_all.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "engine/strategies/options.h"

namespace ltlrace::test {

void showValue(const Case& input, std::ostream& out) {
  out << "with -k " << input.bound << (input.flexible ? " --flexible" : "") << ", and bounds up to "
      << input.problem().most_expanded << " written out"
      << (input.problem().most_split_cases == 1 ? ", and no conditional term split\n" : "\n")
      << input.text;
}

namespace {

rc::Gen<Case> cases(Shape shape) {
  return [shape](const rc::Random& random, int /*size*/) {
    const auto simpler = [](const Case& input) {
      return rc::seq::fromContainer(simpler_cases(input));
    };
    return rc::shrinkable::shrinkRecur(random_case(shape, rc::Random(random).next()), simpler);
  };
}

void check_property(int formulas, const std::function<std::string()>& draw_and_try) {
  rc::detail::TestParams parameters;
  // Each property draws formulas of its own.
  parameters.seed = static_cast<std::uint64_t>(setting("LTLRACE_SEED", 1));
  for (const char letter :
       std::string(testing::UnitTest::GetInstance()->current_test_info()->name())) {
    parameters.seed = parameters.seed * 131 + static_cast<unsigned char>(letter);
  }
  parameters.maxSuccess = setting("LTLRACE_FORMULAS", formulas);
  const auto test = [&] {
    const std::string fault = draw_and_try();
    if (!fault.empty()) RC_FAIL(fault);
  };
  const auto result = rc::detail::checkTestable(test, rc::detail::TestMetadata(), parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

}  // namespace

int setting(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoi(text);
}

void for_all(Shape shape, int formulas, const Property& property) {
  check_property(formulas, [&] { return property(*cases(shape)); });
}

void for_all_seeds(int count, const std::function<std::string(std::uint64_t seed)>& property) {
  const rc::Gen<std::uint64_t> seeds = [](const rc::Random& random, int /*size*/) {
    return rc::shrinkable::just(rc::Random(random).next());
  };
  check_property(count, [&] { return property(*seeds); });
}

std::vector<Config> chosen_configs() {
  const char* chosen = std::getenv("LTLRACE_CONFIGS");
  std::vector<Config> configs = all_configs();
  std::erase_if(configs, [&](const Config& config) {
    std::istringstream words(chosen == nullptr ? "/" : chosen);
    for (std::string word; std::getline(words, word, ',');) {
      if (config.name().find(word) != std::string::npos) return false;
    }
    return true;
  });
  return configs;
}

std::vector<Config> chosen_variants() {
  std::vector<Config> variants = chosen_configs();
  for (const Config& config : chosen_configs()) {
    if (config.backend == Backend::Cadical) continue;
    for (const OptionInfo& option : option_table()) {
      const bool chooses = option.name == "cells" || option.name == "bits-as-integers";
      if (!chooses || !option.belongs_to(config.strategy)) continue;
      variants.emplace_back(config).set(std::string(option.name), std::string(option.values[1]));
    }
  }
  return variants;
}

}  // namespace ltlrace::test
