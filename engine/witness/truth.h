// Three-valued truth, and a store for it that grows only where it is used.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "engine/logic/traverse.h"

namespace ltlrace::witness {

/// Kleene's logic: conjunction is the least of its operands, and disjunction the greatest.
enum class Truth : std::uint8_t { False = 1, Unknown = 2, True = 3 };

inline Truth truth(bool value) { return value ? Truth::True : Truth::False; }
inline Truth operator!(Truth a) { return static_cast<Truth>(4 - static_cast<int>(a)); }
inline Truth operator&(Truth a, Truth b) { return std::min(a, b); }
inline Truth operator|(Truth a, Truth b) { return std::max(a, b); }

/// Two bits for each formula and state, in pages.
class TruthMemo {
 public:
  std::optional<Truth> find(Term formula, std::size_t state) {
    const int bits = (page(formula, state)[state % page_states / 4] >> shift(state)) & 3;
    return bits == 0 ? std::nullopt : std::optional(static_cast<Truth>(bits));
  }

  /// A value is never replaced by another.
  void put(Term formula, std::size_t state, Truth value) {
    page(formula, state)[state % page_states / 4] |=
        static_cast<std::uint8_t>(static_cast<int>(value) << shift(state));
  }

 private:
  static constexpr std::size_t page_states = 256;
  using Page = std::array<std::uint8_t, page_states / 4>;
  struct Latest {
    std::uint64_t key = 0;
    Page* page = nullptr;
  };

  static std::size_t shift(std::size_t state) { return state % 4 * 2; }

  Page& page(Term formula, std::size_t state) {
    const std::uint64_t key = (std::uint64_t{formula.id()} << 32) + state / page_states;
    Latest& latest = latest_[formula];
    if (latest.key != key || !latest.page) latest = {key, &pages_[key]};
    return *latest.page;
  }

  std::unordered_map<std::uint64_t, Page> pages_;
  TermTable<Latest> latest_;
};

}  // namespace ltlrace::witness
