// What the formula of a net says about the tokens of one place.
#pragma once

#include "engine/formats/pnml/net.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::pnml {

/// The count is an Int. Of a safe place, every formula here speaks through the one atom `count =
/// 1`, so that a strategy can follow the control flow without any arithmetic.
class Tokens {
 public:
  Tokens(process::Builder& builder, Term count, bool safe)
      : b_(builder), count_(count), safe_(safe) {}

  Term count() const { return count_; }
  Symbol symbol() const { return count_.symbol(); }

  /// What holds in every reachable marking.
  Term invariant() const;
  Term exactly(const Number& number) const { return equals(count_, number); }
  Term at_least(const Number& number) const;
  /// That the place lets a transition with these arcs fire.
  Term enables(const Arcs& arcs) const;
  /// The same, and that the place has room for what it would get.
  Term allows(const Arcs& arcs, const std::optional<Number>& capacity) const;
  /// The count after that, for arcs that change it.
  Term effect(const Arcs& arcs) const;
  /// The same as a term over the count before.
  Term count_after(const Arcs& arcs) const;
  /// True in the last state.
  Term unchanged() const;

 private:
  Term equals(Term count, const Number& number) const;

  process::Builder& b_;
  Term count_;
  bool safe_;
};

}  // namespace ltlrace::pnml
