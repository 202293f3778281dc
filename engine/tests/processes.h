// What the tests of the process readers share.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/formats/format.h"
#include "engine/logs/log.h"
#include "engine/solve.h"
#include "support/error.h"

namespace ltlrace::process_tests {

inline Input read_model(const std::string& format, const std::string& text,
                        const std::optional<std::string>& property = {}, bool partial = false) {
  return read_input(text, {.name = "m", .from = format, .property = property, .partial = partial});
}

/// The message with which the text is refused.
inline std::string refusal(const std::string& format, const std::string& text) {
  try {
    read_model(format, text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string warnings_of(const Input& input) {
  std::string all;
  for (const std::string& warning : input.problem.warnings) all += warning + "\n";
  return all;
}

/// A shortest model of at most `bound` + 1 states.
inline std::optional<Witness> short_model(Input& input, std::size_t bound = 6) {
  Answer answer = solve(input.problem, parse_config("unravel/cvc5"), {.bound = bound});
  if (answer.verdict == Verdict::Unknown) {
    EXPECT_EQ(answer.cause, UnknownCause::Bound) << answer.detail;
  }
  return std::move(answer.witness);
}

inline bool has_short_model(Input input) { return short_model(input).has_value(); }

inline std::string shown_model(Input input) {
  const std::optional<Witness> witness = short_model(input);
  return witness ? show_witness(input, *witness) : "no model";
}

/// `accepted`, or why the log is rejected, or why it is refused.
inline std::string on_log(Input input, const std::string& log) {
  try {
    Witness trace = read_log(log, "log", input);
    settle_helpers(input, trace);
    const CheckResult result = check(input.problem, trace);
    return result.status == CheckStatus::Accepted ? "accepted" : "rejected: " + result.detail;
  } catch (const InputError& error) {
    return error.what();
  }
}

/// Whether the evaluator accepts the values, which are given by the names of the variables.
inline bool accepts(Input& input, const std::map<std::string, std::vector<Number>>& columns) {
  Witness witness;
  witness.length = columns.begin()->second.size();
  for (const Symbol symbol : input.problem.symbols) {
    const std::vector<Number>& column = columns.at(symbol.name());
    witness.variables[symbol].assign(column.begin(), column.end());
  }
  return check(input.problem, witness).status == CheckStatus::Accepted;
}

}  // namespace ltlrace::process_tests
