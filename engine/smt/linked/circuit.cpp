#include "engine/smt/linked/circuit.h"

#include <algorithm>
#include <cstdlib>

namespace ltlrace {

ClauseCircuit::ClauseCircuit(ClauseSink& sink) : sink_(sink), true_(sink.new_variable()) {
  add({true_});
}

std::pair<int, bool> ClauseCircuit::gate(char kind, std::vector<int> inputs) {
  const auto [entry, fresh] = gates_.try_emplace({kind, std::move(inputs)}, 0);
  if (fresh) entry->second = sink_.new_variable();
  return {entry->second, fresh};
}

int ClauseCircuit::all(std::vector<int> inputs) {
  std::erase(inputs, true_);
  std::ranges::sort(inputs);
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  for (const int input : inputs) {
    if (input == -true_ || std::ranges::binary_search(inputs, -input)) return -true_;
  }
  if (inputs.size() < 2) return inputs.empty() ? true_ : inputs[0];
  const auto [out, fresh] = gate('&', inputs);
  if (!fresh) return out;
  for (const int input : inputs) add({-out, input});
  Word clause = inverted(std::move(inputs));
  clause.push_back(out);
  sink_.add_clause(clause);
  return out;
}

int ClauseCircuit::differ(int a, int b) {
  const int sign = (a < 0) == (b < 0) ? 1 : -1;
  const int low = std::min(std::abs(a), std::abs(b));
  const int high = std::max(std::abs(a), std::abs(b));
  if (low == high) return -sign * true_;
  if (low == true_ || high == true_) return -sign * (low == true_ ? high : low);
  const auto [out, fresh] = gate('^', {low, high});
  if (fresh) {
    add({-out, low, high});
    add({-out, -low, -high});
    add({out, -low, high});
    add({out, low, -high});
  }
  return sign * out;
}

int ClauseCircuit::choose(int condition, int then, int otherwise) {
  if (then == otherwise) return then;
  if (is_constant(condition)) return condition == true_ ? then : otherwise;
  if (is_constant(then) || is_constant(otherwise)) {
    const int first = all({condition, then});
    return -all({-first, -all({-condition, otherwise})});
  }
  const auto [out, fresh] = gate('?', {condition, then, otherwise});
  if (!fresh) return out;
  for (const int sign : {1, -1}) {
    add({-condition, -sign * then, sign * out});
    add({condition, -sign * otherwise, sign * out});
  }
  return out;
}

int ClauseCircuit::majority(int a, int b, int c) {
  std::vector<int> inputs{a, b, c};
  for (std::size_t i = 0; i < 3; ++i) {
    const int next = inputs[(i + 1) % 3];
    const int last = inputs[(i + 2) % 3];
    if (is_constant(inputs[i]))
      return inputs[i] == true_ ? -all({-next, -last}) : all({next, last});
    if (std::abs(next) == std::abs(last)) return next == last ? next : inputs[i];
  }
  std::ranges::sort(inputs);
  const auto [out, fresh] = gate('m', inputs);
  for (std::size_t i = 0; fresh && i < 3; ++i) {
    for (const int sign : {1, -1})
      add({-sign * inputs[i], -sign * inputs[(i + 1) % 3], sign * out});
  }
  return out;
}

ClauseCircuit::Word ClauseCircuit::inverted(Word word) {
  for (int& bit : word) bit = -bit;
  return word;
}

ClauseCircuit::Word ClauseCircuit::choose(int condition, const Word& then, const Word& otherwise) {
  Word result(then.size());
  for (std::size_t i = 0; i < then.size(); ++i)
    result[i] = choose(condition, then[i], otherwise[i]);
  return result;
}

int ClauseCircuit::equal(const Word& a, const Word& b) {
  Word same(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) same[i] = -differ(a[i], b[i]);
  return all(std::move(same));
}

int ClauseCircuit::less(const Word& a, const Word& b, bool or_equal) {
  int below = constant(or_equal);
  for (std::size_t i = 0; i < a.size(); ++i) below = majority(-a[i], b[i], below);
  return below;
}

ClauseCircuit::Word ClauseCircuit::sum(const Word& a, const Word& b, int carry) {
  Word result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    result[i] = differ(differ(a[i], b[i]), carry);
    if (i + 1 < a.size()) carry = majority(a[i], b[i], carry);
  }
  return result;
}

ClauseCircuit::Word ClauseCircuit::negated_if(int condition, const Word& word) {
  Word flipped = word;
  for (int& bit : flipped) bit = differ(bit, condition);
  return sum(flipped, Word(word.size(), -true_), condition);
}

/// Shift and add. In a constant, a run of ones is the difference of two powers (Booth), so that -1
/// takes one adder.
ClauseCircuit::Word ClauseCircuit::product(Word a, Word b) {
  const auto constant_word = [&](const Word& word) {
    return std::ranges::all_of(word, [&](int bit) { return is_constant(bit); });
  };
  if (constant_word(a) || (!constant_word(b) && a < b)) std::swap(a, b);
  const bool recoded = constant_word(b);
  Word result(a.size(), -true_);
  bool carried = false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const int digit = carried ? -b[i] : b[i];
    if (digit == -true_) continue;
    Word row(a.size(), -true_);
    for (std::size_t j = i; j < a.size(); ++j) row[j] = all({a[j - i], digit});
    carried = recoded && i + 1 < a.size() && b[i + 1] == true_;
    result = sum(result, carried ? inverted(std::move(row)) : row, constant(carried));
  }
  return result;
}

/// Long division. A remainder is less than the divisor, so one more bit holds it when it is
/// doubled.
std::pair<ClauseCircuit::Word, ClauseCircuit::Word> ClauseCircuit::divide(const Word& dividend,
                                                                          const Word& divisor) {
  Word wide = divisor;
  wide.push_back(-true_);
  Word quotient(dividend.size());
  Word remainder(dividend.size(), -true_);
  for (std::size_t i = dividend.size(); i-- > 0;) {
    remainder.insert(remainder.begin(), dividend[i]);
    quotient[i] = -less(remainder, wide, false);
    remainder = choose(quotient[i], sum(remainder, inverted(wide), true_), remainder);
    remainder.pop_back();
  }
  return {quotient, remainder};
}

ClauseCircuit::Word ClauseCircuit::shifted_down(Word word, const Word& distance, int fill) {
  std::size_t step = 1;
  for (const int bit : distance) {
    Word moved(word.begin() + static_cast<std::ptrdiff_t>(step), word.end());
    moved.resize(word.size(), fill);
    word = choose(bit, moved, word);
    step = std::min(2 * step, word.size());
  }
  return word;
}

}  // namespace ltlrace
