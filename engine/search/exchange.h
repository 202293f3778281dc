// What the members of a race tell each other: invariants, and lengths that have no run.
//
// Nothing that arrives is trusted. An invariant is only a candidate, until it is proved again: see
// engine/invariants/shared.h and engine/control/shared_at_locations.h. A refuted length is only a
// claim: it may change the order of a search for a model, and must never be a reason to leave a
// length out.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/search/task.h"
#include "engine/search/term_codec.h"

namespace ltlrace {

/// Carries messages between members that search the same system. No call ever waits for another
/// member. Messages may be lost, cut short or false.
class Mailbox {
 public:
  virtual ~Mailbox() = default;

  virtual void post(std::string_view message) = 0;
  /// What the others have posted since the last call, each sender's in order.
  virtual std::vector<std::string> collect() = 0;
};

/// One member's end. Strategies use the functions below, which also serve a task that has none.
class Exchange {
 public:
  /// `system` is the one that all members were given. It and the mailbox must outlive this.
  Exchange(TermStore& store, const TransitionSystem& system, Mailbox& mailbox)
      : store_(store), system_(system), mailbox_(mailbox) {}

  void offer_invariant(Term invariant);
  void offer_refuted(std::size_t states);
  /// The conjuncts of each invariant that has arrived. The list only grows.
  const std::vector<std::vector<Term>>& candidates();
  std::size_t claimed_refuted();

 private:
  void receive();
  TermCodec& codec();

  TermStore& store_;
  const TransitionSystem& system_;
  Mailbox& mailbox_;
  std::optional<TermCodec> codec_;
  std::unordered_set<Term> offered_;
  std::size_t offered_states_ = 0;
  std::vector<std::string> unread_;  // Invariants are decoded only for a member that wants them.
  std::vector<std::vector<Term>> candidates_;
  std::size_t claimed_states_ = 0;
};

/// Tells the others that `invariant` holds in every state of a shortest run but the first. They
/// keep what is inductive, given the earlier offers. Conjuncts that were offered before are left
/// out, and so are those with a quantifier, a Next, or a symbol that the common system lacks.
inline void offer_invariant(const Task& task, Term invariant) {
  if (task.exchange != nullptr) task.exchange->offer_invariant(invariant);
}

/// The conjuncts of the next few invariants that have arrived, after the first `taken`, which it
/// raises. They are only candidates. Those that are too large, or have theories beyond `features`,
/// are left out.
std::vector<std::vector<Term>> next_offers(const Task& task, const Features& features,
                                           std::size_t& taken);

/// Tells them that the common system has no run of so many states or fewer.
inline void offer_refuted(const Task& task, std::size_t states) {
  if (task.exchange != nullptr) task.exchange->offer_refuted(states);
}

/// The most states that another member claims to have refuted. It may be false, and of any size.
inline std::size_t claimed_refuted(const Task& task) {
  return task.exchange != nullptr ? task.exchange->claimed_refuted() : 0;
}

}  // namespace ltlrace
