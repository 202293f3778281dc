// Formulas of N operators over three integers and three propositions, seeded by N. The random
// numbers are SplitMix64, since the standard library's distributions differ between platforms.
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "generators/text.h"

namespace ltlrace::family {
namespace {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}

  std::size_t below(std::size_t limit) {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return (bits ^ (bits >> 31U)) % limit;
  }
  std::string_view among(std::initializer_list<std::string_view> words) {
    return *(words.begin() + below(words.size()));
  }

 private:
  std::uint64_t state_;
};

/// What is still to write: a fixed text, or else a formula of so many operators.
struct Piece {
  std::string_view text;
  std::size_t operators = 0;
};

// One throw a statement: the order in which arguments are evaluated is up to the compiler.
std::string atom(Dice& dice) {
  if (dice.below(3) == 0) return std::string(dice.among({"p", "q", "r"}));
  std::string text = "(";
  text += dice.among({"x", "y", "z", "next(x)", "wnext(x)", "wnext(y)", "wnext(z)"});
  text += dice.among({" = ", " = ", " != ", " < ", " <= ", " > "});
  text += dice.among({"", "x + ", "y + ", "z - "});
  return text + std::to_string(dice.below(5)) + ")";
}

/// Gives the text that comes before an operator's first operand, and leaves the rest pending.
std::string_view open_operator(std::size_t inside, Dice& dice, std::vector<Piece>& pending) {
  pending.push_back({")"});
  if (dice.below(5) < 2) {
    pending.push_back({{}, inside});
    return dice.among({"(!", "(X ", "(wX ", "(F ", "(G ", "(G "});
  }
  const std::size_t left = dice.below(inside + 1);
  pending.push_back({{}, inside - left});
  pending.push_back({dice.among({" & ", " & ", " & ", " & ", " | ", " -> ", " U ", " R "})});
  pending.push_back({{}, left});
  return "(";
}

std::string random_formula(std::size_t n) {
  Dice dice(n);
  std::string text;
  std::vector<Piece> pending = {{{}, n}};
  while (!pending.empty()) {
    const Piece piece = pending.back();
    pending.pop_back();
    if (!piece.text.empty()) {
      text += piece.text;
    } else if (piece.operators == 0) {
      text += atom(dice);
    } else {
      text += open_operator(piece.operators - 1, dice, pending);
    }
  }
  return text;
}

}  // namespace

Family random() {
  return {
      .name = "random",
      .summary = "a random formula of N operators, the same on every platform",
      .verdict = std::nullopt,
      .growth = [](double n) { return 30 * n; },
      .formula = random_formula,
  };
}

}  // namespace ltlrace::family
