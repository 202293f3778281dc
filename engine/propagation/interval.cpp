#include "engine/propagation/interval.h"

namespace ltlrace::propagation {
namespace {

using End = std::optional<Interval::End>;

/// Whether `a` cuts off more than `b`, as a low end (`inward` 1) or as a high one (-1).
bool tighter(const End& a, const End& b, int inward) {
  if (!a || !b) return a.has_value();
  if (a->value == b->value) return a->open && !b->open;
  return (a->value > b->value) == (inward > 0);
}

void add_end(End& sum, const End& addend, const Number& factor) {
  if (!addend) sum.reset();
  if (!sum) return;
  sum->value += addend->value * factor;
  sum->open |= addend->open;
}

}  // namespace

bool Interval::empty() const {
  if (!low || !high) return false;
  return low->value == high->value ? low->open || high->open : low->value > high->value;
}

bool Interval::contains(const Number& value) const {
  return (!low || (low->open ? low->value < value : low->value <= value)) &&
         (!high || (high->open ? value < high->value : value <= high->value));
}

void Interval::add(const Interval& other, const Number& factor) {
  add_end(low, factor.sign() > 0 ? other.low : other.high, factor);
  add_end(high, factor.sign() > 0 ? other.high : other.low, factor);
}

bool Interval::narrow(const Interval& other) {
  const bool raises = tighter(other.low, low, 1);
  const bool lowers = tighter(other.high, high, -1);
  if (raises) low = other.low;
  if (lowers) high = other.high;
  return raises || lowers;
}

void Interval::widen(const Interval& other) {
  if (tighter(low, other.low, 1)) low = other.low;
  if (tighter(high, other.high, -1)) high = other.high;
}

void Interval::round() {
  if (low) low = End{low->open ? low->value.floor() + 1 : low->value.ceil()};
  if (high) high = End{high->open ? high->value.ceil() - 1 : high->value.floor()};
}

Number Interval::sample() const {
  if (contains(0)) return 0;
  const bool positive = low && low->value.sign() >= 0;
  const End& near = positive ? *low : *high;
  if (!near.open) return near.value;
  Number whole = positive ? near.value.floor() + 1 : near.value.ceil() - 1;
  if (contains(whole)) return whole;
  return (low->value + high->value) / 2;
}

}  // namespace ltlrace::propagation
