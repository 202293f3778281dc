// Terms that are evaluated again and again, on values that are in no witness.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/value.h"

namespace ltlrace::logs {

/// The position of each variable's value.
using Slots = std::unordered_map<Term, std::size_t>;

/// Terms without quantifiers, functions and time, as a list of steps. Evaluation makes no term.
class CompiledTerms {
 public:
  CompiledTerms() = default;
  CompiledTerms(std::span<const Term> roots, const Slots& slots);
  /// Of one formula, for `holds`.
  CompiledTerms(Term formula, const Slots& slots);

  // The slots run through `first`, and on through `second`.
  bool holds(std::span<const Value> first, std::span<const Value> second = {}) {
    return (first_required_ >= first.size() || first[first_required_].is_true()) &&
           run(first, second);
  }
  /// One for each root.
  std::vector<Value> values(std::span<const Value> first, std::span<const Value> second = {});

 private:
  struct Step {
    Kind kind = Kind::True;
    /// Of a variable: its slot. Other steps without operands keep their result.
    std::size_t slot = 0;
    std::vector<std::size_t> operands = {};
    /// It is a conjunct of the formula, so nothing further matters if it is false.
    bool required = false;
    Value result = {};
  };

  /// Returns false as soon as a required step is.
  bool run(std::span<const Value> first, std::span<const Value> second);
  void compute(Step& step);

  std::vector<Step> steps_;
  std::vector<std::size_t> roots_;
  /// The slot of a proposition that the formula starts with. Mostly it is an activity, and false.
  std::size_t first_required_ = SIZE_MAX;
  /// During a run, where the value of each step is.
  std::vector<const Value*> found_;
  std::vector<Value> operands_;
};

}  // namespace ltlrace::logs
