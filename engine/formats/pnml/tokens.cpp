#include "engine/formats/pnml/tokens.h"

#include <algorithm>

namespace ltlrace::pnml {

Term Tokens::equals(Term count, const Number& number) const {
  if (!safe_) return b_.compare(Kind::Equal, count, number);
  if (number > 1) return b_.store().boolean(false);
  const Term marked = b_.compare(Kind::Equal, count, 1);
  return number == 1 ? marked : b_.make(Kind::Not, marked);
}

Term Tokens::invariant() const {
  if (!safe_) return b_.compare(Kind::GreaterEqual, count_, 0);
  return b_.any({b_.compare(Kind::Equal, count_, 0), exactly(1)});
}

Term Tokens::at_least(const Number& number) const {
  if (number.is_zero()) return b_.store().boolean(true);
  return safe_ ? exactly(number) : b_.compare(Kind::GreaterEqual, count_, number);
}

Term Tokens::enables(const Arcs& arcs) const {
  const Term enough = at_least(std::max(arcs.consumed, arcs.read));
  return arcs.below ? b_.all({enough, b_.make(Kind::Not, at_least(*arcs.below))}) : enough;
}

Term Tokens::allows(const Arcs& arcs, const std::optional<Number>& capacity) const {
  if (!capacity) return enables(arcs);
  const Number room = *capacity - arcs.produced + (arcs.reset ? 0 : arcs.consumed);
  if (room < 0) return b_.store().boolean(false);
  return arcs.reset ? enables(arcs)
                    : b_.all({enables(arcs), b_.make(Kind::Not, at_least(room + 1))});
}

// A safe place that gains a token was empty, and one that loses a token is left empty.
Term Tokens::effect(const Arcs& arcs) const {
  const Term next = b_.make(Kind::Next, count_);
  if (arcs.reset) return equals(next, arcs.produced);
  const Number change = arcs.produced - arcs.consumed;
  if (safe_) return equals(next, change.sign() > 0 ? 1 : 0);
  return b_.make(Kind::Equal, next,
                 b_.make(change.sign() > 0 ? Kind::Add : Kind::Subtract, count_,
                         b_.store().numeral(change.abs(), Sort::integer())));
}

Term Tokens::count_after(const Arcs& arcs) const {
  const Number change = arcs.reset ? arcs.produced : arcs.produced - arcs.consumed;
  const Term numeral = b_.store().numeral(change, Sort::integer());
  return arcs.reset ? numeral : b_.make(Kind::Add, count_, numeral);
}

Term Tokens::unchanged() const {
  if (!safe_) return b_.unchanged(count_);
  return b_.any(
      {b_.last(), b_.make(Kind::Iff, equals(b_.make(Kind::Next, count_), 1), exactly(1))});
}

}  // namespace ltlrace::pnml
