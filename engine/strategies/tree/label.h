// The labels of the tableau's nodes, and the expansion rules.
//
// The paper's labels speak of the current state alone. Here each formula carries its state, which
// is all that the past needs: `Y a` in state 3 expands to `a` in state 2, on the same branch.
#pragma once

#include <compare>
#include <cstddef>
#include <set>
#include <string_view>
#include <vector>

#include "engine/logic/term.h"

namespace ltlrace::tree {

/// That a formula holds, or fails, in a state. The sign stands in for negation normal form.
struct Claim {
  Term formula;
  bool holds = true;
  std::size_t state = 0;
  /// Of a claim on the next state: it is also met by there being none.
  bool weak = false;

  friend auto operator<=>(const Claim&, const Claim&) = default;
};

/// A claim is true if and only if all the claims of one of its children are.
struct Expansion {
  std::string_view rule;
  std::vector<std::vector<Claim>> children;
};

class Label {
 public:
  Label(TermStore& store, std::size_t state) : store_(&store), state_(state) {}

  void add(const std::vector<Claim>& claims);
  /// Takes a claim out, and gives what must replace it. Claims that do not branch go first.
  Expansion expand();

  std::size_t state() const { return state_; }
  /// Whether it claims both a formula and its negation, or False.
  bool clashes() const { return clashes_; }
  bool poised() const { return single_.empty() && branching_.empty(); }
  /// Those without a temporal operator, and quantified ones, which no rule can take apart.
  const std::vector<Claim>& first_order() const { return first_order_; }
  /// The tomorrow and weak tomorrow formulas, as claims on the next state.
  const std::vector<Claim>& requests() const { return requests_; }
  std::vector<Claim> claims() const;

 private:
  TermStore* store_;
  std::size_t state_;
  bool clashes_ = false;
  std::vector<Claim> single_;
  std::vector<Claim> branching_;
  std::vector<Claim> first_order_;
  std::vector<Claim> requests_;
  /// Those above, and those that they have replaced.
  std::set<Claim> made_;
};

}  // namespace ltlrace::tree
