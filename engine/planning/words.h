// Exact numbers in machine words.
#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "engine/logic/number.h"

namespace ltlrace::planning {

/// An integer below 2^62 in size stands for itself. Any other number is kept in a `Words`, and its
/// word is 2^62 plus its position there. So equal numbers have equal words.
using Word = std::int64_t;

inline constexpr Word first_large_word = Word{1} << 62;

inline bool is_small(Word word) { return word < first_large_word; }
inline bool fits_word(std::int64_t value) {
  return value > -first_large_word && value < first_large_word;
}

class Words {
 public:
  Word word(const Number& number) {
    if (const auto value = number.to_int64(); value && fits_word(*value)) return *value;
    const auto [known, is_new] = known_.try_emplace(number, first_large_word + std::ssize(large_));
    if (is_new) large_.push_back({&known->first, estimate(number)});
    return known->second;
  }
  Number number(Word word) const { return is_small(word) ? Number(word) : *large(word).exact; }
  /// Only to guide a search. It is finite.
  double approximate(Word word) const {
    return is_small(word) ? static_cast<double>(word) : large(word).approximate;
  }

  static double estimate(const Number& number) {
    constexpr std::int64_t precision = 1 << 20;
    if (const auto value = number.to_int64()) return static_cast<double>(*value);
    if (const auto scaled = (number * precision).floor().to_int64())
      return static_cast<double>(*scaled) / precision;
    const auto whole = number.floor().to_int64();
    return whole ? static_cast<double>(*whole)
                 : number.sign() * std::ldexp(1e19, static_cast<int>(number.words() % 512));
  }

 private:
  struct Large {
    const Number* exact;
    double approximate;
  };
  struct Hash {
    std::size_t operator()(const Number& number) const { return number.hash(); }
  };

  const Large& large(Word word) const {
    return large_[static_cast<std::size_t>(word - first_large_word)];
  }

  std::vector<Large> large_;
  std::unordered_map<Number, Word, Hash> known_;
};

}  // namespace ltlrace::planning
