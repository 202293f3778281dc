// Pseudo-random choices that are the same with every standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace ltlrace::planning {

inline std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93;
  bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93;
  return bits ^ (bits >> 32);
}

class Random {
 public:
  std::size_t below(std::size_t limit) { return mix_bits(++draws_) % limit; }

  template <class Item>
  void shuffle(std::span<Item> items) {
    for (std::size_t size = items.size(); size > 1; --size)
      std::swap(items[size - 1], items[below(size)]);
  }

 private:
  std::uint64_t draws_ = 0;
};

}  // namespace ltlrace::planning
