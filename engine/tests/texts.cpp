#include "engine/tests/texts.h"

#include <gtest/gtest.h>

#include "engine/syntax/parse.h"
#include "engine/syntax/print.h"
#include "support/error.h"

namespace ltlrace::test {

std::string reading(const std::string& text) { return print(parse(text).formula); }

std::string error_of(const std::string& text) {
  try {
    return "no error: it is read as " + print(parse(text, {.name = "spec"}).formula).substr(0, 99);
  } catch (const InputError& error) {
    return error.what();
  }
}

void expect_readings(const Pairs& pairs) {
  for (const auto& [text, expected] : pairs) EXPECT_EQ(reading(text), expected) << text;
}

void expect_errors(const Pairs& pairs) {
  for (const auto& [text, part] : pairs) {
    const std::string message = error_of(text);
    EXPECT_NE(message.find(part), std::string::npos) << text.substr(0, 99) << "\n" << message;
  }
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

void expect_one_warning(const Pairs& pairs) {
  for (const auto& [text, part] : pairs) {
    const std::vector<std::string> warnings = parse(text).warnings;
    EXPECT_EQ(warnings.size(), 1U) << text;
    if (warnings.empty()) continue;
    EXPECT_NE(warnings[0].find(part), std::string::npos) << warnings[0];
  }
}

}  // namespace ltlrace::test
