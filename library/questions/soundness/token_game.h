// What can be said of a net from its arcs, and from which variables its transitions touch.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "engine/formats/pnml/net_model.h"

namespace ltlrace::soundness {

using Count = std::int32_t;
/// For each place. With `omega` it stands for all markings that have any number there.
using Marking = std::vector<Count>;
inline constexpr Count omega = std::numeric_limits<Count>::max();
/// For each variable, whether it is in the set.
using VariableSet = std::vector<bool>;

/// All the arcs between a transition and one place.
struct PlaceArc {
  std::size_t place = 0;
  Count needed = 0;
  Count change = 0;  // From 0, if the arc resets.
  bool resets = false;
  /// By an inhibitor arc or a capacity, the transition needs fewer tokens than this.
  Count below = omega;
};

class TokenGame {
 public:
  /// Throws Unsupported for a number of tokens that does not fit a Count, as `fire` does.
  explicit TokenGame(const pnml::NetModel& model);

  std::size_t transitions() const { return arcs_.size(); }
  const std::vector<PlaceArc>& arcs(std::size_t transition) const { return arcs_[transition]; }
  const Marking& initial() const { return initial_; }
  const std::vector<Marking>& finals() const { return finals_; }
  /// The greatest number of tokens that the net mentions.
  Count greatest_count() const { return greatest_count_; }

  // With omega, these three say whether it is so in some marking that it stands for.
  bool enables(const Marking& marking, std::size_t transition) const;
  bool is_final(const Marking& marking) const;
  /// The position of a final marking with a token that it strictly covers.
  std::optional<std::size_t> covered_final(const Marking& marking) const;
  Marking fire(Marking marking, std::size_t transition) const;

  /// Whether `larger` strictly covers `smaller`, so that every run from `smaller` is one from
  /// `larger` too, and where the first ends in a final marking, the second strictly covers it.
  bool adds_leftovers(const Marking& smaller, const Marking& larger) const;

  /// The enabled transitions of a strong stubborn set (Valmari), for any values of the variables.
  /// A run that fires one of the `targets` can be reordered to start with one of them. So can,
  /// if there are no targets, a run to a final marking or to one that covers it.
  std::vector<std::size_t> stubborn(const Marking& marking,
                                    std::span<const std::size_t> targets) const;

  /// The variables that a guard may read before they are written again.
  VariableSet live(const Marking& marking) const;

  /// A formula that is satisfiable if a final marking can be reached from this one.
  Term state_equation(TermStore& store, const Marking& marking);

 private:
  /// Transitions that come into a stubborn set together. It is a position in `groups_`.
  using Group = std::size_t;
  enum PlaceRole : std::uint8_t { Needing, Taking, Giving, Touching, PlaceRoles };

  Count count_of(const Number& number);
  void read_arcs(const pnml::NetModel& model);
  void group_transitions(const pnml::NetModel& model);
  void find_live_places(const pnml::NetModel& model, std::size_t variable);
  Group group(std::size_t place, PlaceRole role) const;
  /// Nothing if no group will do, since the marking may be final.
  std::optional<std::vector<Group>> towards_finals(const Marking& marking) const;
  /// One of these transitions must fire before a disabled one can.
  Group enabling_group(const Marking& marking, std::size_t transition,
                       const std::vector<bool>& taken) const;

  std::vector<std::vector<PlaceArc>> arcs_;
  Marking initial_;
  std::vector<Marking> finals_;
  bool at_least_;
  Count greatest_count_ = 1;
  /// For each place: no inhibitor arc, reset arc or capacity concerns it, so more tokens never
  /// hurt.
  std::vector<bool> monotone_;
  std::vector<std::vector<std::size_t>> groups_;
  /// For each transition, those that may not commute with it.
  std::vector<std::vector<Group>> conflicts_;
  /// For each place, the variables that are live while it is marked.
  std::vector<std::vector<std::size_t>> live_at_;
  VariableSet always_live_;
  /// For each place, what some numbers of firings add to it. Null if it can be reset.
  std::vector<Term> balances_;
  Term nonnegative_;
};

}  // namespace ltlrace::soundness
