// Random formulas, and smaller versions of one that has shown a fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/logic/problem.h"

namespace ltlrace::test {

/// The same numbers on every platform, which the standard's distributions do not promise.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}
  /// From 0 up to, but without, `sides`.
  std::size_t roll(std::size_t sides);

 private:
  std::uint64_t state_;
};

struct Case {
  /// With its declarations.
  std::string text;
  bool flexible = false;
  /// How far strategies search.
  std::size_t bound = 0;
  /// For the traces that a property draws.
  std::uint64_t seed = 0;

  /// With few or none of its bounds written out, by its seed, so that short traces meet counters.
  /// Its conditional terms may stay whole too, as they do in a large atom.
  Problem problem() const;
  /// The same case with another formula, which is a term of `problem`.
  Case with(Problem& problem, Term formula) const;
};

enum class Shape : std::uint8_t {
  Any,            // Every operator, sort and kind of term, nested at random.
  Timed,          // Mostly bounded operators, over few propositions.
  Specification,  // Initial values, updates under G, guards, choices and goals.
  // As Any and Specification, over bit-vectors and arrays.
  Theories,
  TheorySpecification,
};

Case random_case(Shape shape, std::uint64_t seed);
/// Each is a little simpler than `original`, the boldest first.
std::vector<Case> simpler_cases(const Case& original);

}  // namespace ltlrace::test
