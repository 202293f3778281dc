// What the parser makes of a text, for the tests of the syntax.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace ltlrace::test {

using Pairs = std::vector<std::pair<std::string, std::string>>;

/// The formula as the printer writes it.
std::string reading(const std::string& text);
/// The text is called `spec` in it.
std::string error_of(const std::string& text);

/// Each text with its whole reading.
void expect_readings(const Pairs& pairs);
/// Each text with a part of its message.
void expect_errors(const Pairs& pairs);
void expect_one_warning(const Pairs& pairs);

std::string repeat(const std::string& text, std::size_t count);

}  // namespace ltlrace::test
