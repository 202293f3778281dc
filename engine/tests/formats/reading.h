// What the tests of the formats share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "engine/formats/format.h"
#include "engine/solve.h"
#include "support/error.h"

namespace ltlrace::test {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

inline constexpr Verdict sat = Verdict::Sat;
inline constexpr Verdict unsat = Verdict::Unsat;

/// A model comes from bounded search, and a proof from induction.
inline Answer answer_of(Input& input) {
  const Answer found = solve(input.problem, parse_config("doubling/z3"), {.bound = 12});
  return found.verdict == Verdict::Unknown ? solve(input.problem, parse_config("induction/z3"))
                                           : found;
}

inline Verdict verdict_of(const std::string& text, const ReadOptions& options) {
  Input input = read_input(text, options);
  return answer_of(input).verdict;
}

inline Verdict verdict_of(const std::string& text, const char* from) {
  return verdict_of(text, ReadOptions{.from = from});
}

/// Whether every model of the text has the property.
inline bool verifies(const std::string& text, const char* from, const std::string& property) {
  Input input = read_input(text, {.from = from, .property = property});
  negate(input);
  return answer_of(input).verdict == unsat;
}

inline std::string converted(const std::string& text, const char* from, const char* to) {
  Input input = read_input(text, {.from = from});
  return convert(input.problem, to).text;
}

template <class Action>
std::string error_in(Action&& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string error_of(const std::string& text, const ReadOptions& options) {
  return error_in([&] { read_input(text, options); });
}

inline std::string error_of(const std::string& text, const char* from) {
  return error_of(text, ReadOptions{.from = from});
}

inline std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace ltlrace::test
