// The value of a variable inside the loops of a witness.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "engine/logic/number.h"

namespace ltlrace {

/// How deep the loops of a witness may nest.
inline constexpr std::size_t max_loop_nesting = 6;

/// A polynomial with rational coefficients. Its d-th unknown is the counter of the loop at depth d.
class ClosedForm {
 public:
  using Exponents = std::array<std::uint32_t, max_loop_nesting>;

  /// The greatest degree of a form in a witness, or of a term that is evaluated on one.
  static constexpr std::uint32_t max_degree = 8;

  ClosedForm() = default;
  ClosedForm(const Number& constant) { add({}, constant); }
  static ClosedForm counter(std::size_t depth);

  void add(const Exponents& monomial, const Number& coefficient);
  friend ClosedForm operator+(ClosedForm a, const ClosedForm& b);
  friend ClosedForm operator*(const ClosedForm& a, const ClosedForm& b);
  friend ClosedForm operator-(const ClosedForm& a, const ClosedForm& b) {
    return a + b * Number(-1);
  }
  friend bool operator==(const ClosedForm&, const ClosedForm&) = default;

  /// The value where every counter is 0.
  Number at_origin() const;
  std::optional<Number> constant() const;
  std::uint32_t degree() const;
  bool depends_on(std::size_t depth) const;
  /// The first two need an argument for each counter on which it depends.
  Number at(std::span<const Number> counters) const;
  ClosedForm composed(std::span<const ClosedForm> counters) const;
  /// Whether its value is an integer for all integer counters.
  bool is_integer_valued() const;
  /// A lower and an upper bound, for each counter from 0 to its `last`.
  std::pair<Number, Number> range(std::span<const Number> last) const;

  /// `1000 * i + j + 1`, say.
  std::string str(std::span<const std::string> counters) const;

 private:
  std::map<Exponents, Number> terms_;  // No coefficient is zero.
};

}  // namespace ltlrace
