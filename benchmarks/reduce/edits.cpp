#include "benchmarks/reduce/edits.h"

#include <algorithm>

namespace ltlrace::benchmarks {

std::vector<std::pair<std::size_t, std::size_t>> chunks_of(std::size_t size) {
  std::vector<std::pair<std::size_t, std::size_t>> chunks;
  for (std::size_t length = size; length > 1;) {
    length = (length + 1) / 2;
    for (std::size_t first = 0; first < size; first += length)
      chunks.emplace_back(first, std::min(size, first + length));
  }
  if (size == 1) chunks.emplace_back(0, 1);
  return chunks;
}

std::vector<Number> numbers_below(const Number& number) {
  constexpr std::size_t most_numbers = 70;
  const Number whole = number.abs().floor();
  std::vector<Number> numbers = {0, 1};
  for (Number gap = Number::div(whole, 2); gap > 0 && numbers.size() < most_numbers;
       gap = Number::div(gap, 2)) {
    numbers.push_back(whole - gap);
  }
  numbers.push_back(whole);
  std::erase_if(numbers, [&](const Number& other) { return other >= number.abs(); });
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  for (Number& other : numbers) other *= number.sign();
  return numbers;
}

}  // namespace ltlrace::benchmarks
