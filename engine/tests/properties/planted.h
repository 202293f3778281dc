// Planted models: a long run with several phases is drawn first, and then a system that it
// satisfies.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/tests/properties/formulas.h"

namespace ltlrace::test {

class PlantedSystem {
 public:
  explicit PlantedSystem(std::uint64_t seed);

  /// Of the planted run.
  std::size_t states() const { return run_.size(); }
  /// The system with a goal that its run meets. Each `spelling` gives another text with the same
  /// verdict: other names, another order, and other ways to write a step and a goal.
  Case satisfiable(std::uint64_t spelling) const { return text(spelling, 0); }
  /// The same with the goal moved by a little, so that it may have no model.
  Case moved(std::uint64_t spelling) const { return text(spelling, miss_); }

 private:
  static constexpr std::size_t data = 3;
  /// The data, then a clock, then the phase.
  using State = std::array<std::int64_t, data + 2>;

  /// The next value is `factor * x + other_factor * y + constant + choice`, perhaps modulo
  /// something.
  struct Update {
    std::int64_t factor = 1;
    std::size_t other = 0;
    std::int64_t other_factor = 0;
    std::int64_t constant = 0;
    /// The choice is 0 or this; or, if `anywhere`, anything between.
    std::int64_t slack = 0;
    bool anywhere = false;
    std::int64_t modulus = 0;
  };
  struct Phase {
    std::int64_t end = 0;  // The clock's value at which the next one starts.
    std::array<Update, data> updates;
  };
  class Speller;

  Update draw_update(Dice& dice, std::size_t variable) const;
  std::int64_t wrapped(std::int64_t value) const;
  Case text(std::uint64_t spelling, std::int64_t miss) const;

  std::uint64_t seed_;
  bool real_ = false;
  /// If not 0, the data are bit-vectors of this width.
  std::int64_t width_ = 0;
  /// If not empty, the data are cells of one array, with indices of this sort.
  std::string index_sort_;
  bool has_location_ = false;
  bool cyclic_ = false;
  std::size_t used_ = 1;  // How many of the data.
  std::int64_t miss_ = 1;
  std::vector<Phase> phases_;
  std::vector<State> run_;
};

}  // namespace ltlrace::test
