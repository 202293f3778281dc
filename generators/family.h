// Scalable benchmark families: a formula for every size, and what is known of its answer.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/verdict.h"

namespace ltlrace {

/// No family takes a greater size, so small multiples of a size never overflow.
inline constexpr std::size_t max_family_size = 1'000'000'000'000'000;

struct Family {
  std::string name;
  std::string summary;
  /// `Int` or `Real`: what `-d` would say. ltlrace infers the same from the text; other solvers
  /// must be told.
  std::string_view sort = "Int";
  std::size_t least = 1;
  /// At every size. Nothing if it varies.
  std::optional<Verdict> verdict;
  /// The number of states of a shortest model. Null where there is none, or it is not known.
  std::size_t (*shortest)(std::size_t n) = nullptr;
  /// How many bytes the formula may have beyond a fixed 4 KB, without writing it. Null if it never
  /// needs more.
  double (*growth)(double n) = nullptr;
  /// Checks nothing: call `generate`. Null in a family that a suite defines.
  std::string (*formula)(std::size_t n) = nullptr;
  /// The greatest size, where a limit such as that on widths comes first.
  std::size_t most = max_family_size;
  /// It came after release 0.2, so a suite may have its own of this name, which is then meant.
  bool yields_name = false;
};

std::span<const Family> families();
/// Among the built-in families and `others`. Throws InputError, listing the valid names.
const Family& find_family(std::string_view name, std::span<const Family* const> others = {});

/// The same, but the plain name of a sweep, such as `grid`, stands for all its families, such as
/// `grid:width=2`.
std::vector<const Family*> find_families(std::string_view name,
                                         std::span<const Family* const> others);

/// `counter-10`, say.
std::string instance_name(const Family& family, std::size_t n);
/// No text of this size is longer. Takes constant time.
double text_bound(const Family& family, std::size_t n);
/// Throws InputError, in constant time, if `n` is too small for the family, or so large that the
/// text could pass `max_formula_bytes`.
void check_size(const Family& family, std::size_t n);
/// The text of a formula file, the same on every run and platform. Unless it declares sorts, BLACK
/// reads it too, so it holds no comment. Throws as `check_size` does.
std::string generate(const Family& family, std::size_t n);
/// The comment that gives the family's verdict to `bench`. Empty if that is not known.
std::string expectation_line(const Family& family);

}  // namespace ltlrace
