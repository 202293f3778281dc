// A family that a suite defines, by a template or by a program that prints a formula.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/logic/symbol.h"
#include "generators/family.h"
#include "portfolio/outside/placeholders.h"
#include "portfolio/process/stop.h"

namespace ltlrace::benchmarks {

/// Its `formula` is null: call `generate_text`.
struct Generator : Family {
  /// It has one of these two, in which `{n}` stands for the size.
  std::string text = {};
  std::vector<std::string> command = {};
  /// Or else this, from a program that uses the library. It may throw InputError.
  std::function<std::string(std::size_t)> function = {};
  /// Further placeholders in them.
  portfolio::Placeholders parameters = {};
  /// Where the command runs: the suite's folder.
  std::string folder = {};
  portfolio::Seconds timeout{60};
  std::optional<Sort> given_sort = {};
  /// The name of its formulas' format, or empty.
  std::string from = {};

  bool makes_same_instances(const Generator& other) const;
};

/// Null for a built-in family.
const Generator* generator_of(const Family& family);

/// Throws InputError if the family needs a program that is not installed.
void require_program(const Family& family);

/// The formula of any family. A program runs on `cores`, or on any if that is empty. Throws
/// InputError, naming the generator and the size, if the program fails, runs out of time, is
/// stopped, or prints nothing.
std::string generate_text(const Family& family, std::size_t n, const std::vector<int>& cores = {},
                          const portfolio::Stop* stop = nullptr);

/// Throws InputError: "the generator 'mine' failed at size 5: " and why.
[[noreturn]] void fail_to_generate(const Family& family, std::size_t n, std::string_view why);

}  // namespace ltlrace::benchmarks
