// Whether a case can still finish, without a solver where an earlier search has settled it.
#pragma once

#include <algorithm>

#include "library/questions/monitoring/finish_search.h"
#include "library/questions/monitoring/known_parts.h"

namespace ltlrace::monitoring {

/// The time for the next search. A row after one that was left open is likely to be as hard. So
/// each such search halves it, down to a hundredth of the limit, and any other doubles it.
class Allowance {
 public:
  explicit Allowance(Seconds limit) : limit_(limit), time_(limit) {}
  Seconds time() const { return time_; }
  void note(bool settled) {
    time_ = std::clamp<Seconds>(time_ * (settled ? 2 : 0.5), limit_ / 100, limit_);
  }

 private:
  Seconds limit_;
  Seconds time_;
};

class LookAhead {
 public:
  /// The first `known` of the system's state variables will be given values.
  LookAhead(conformance::Queries& queries, const StepSystem& system, std::size_t known,
            Seconds limit);

  /// `others` is a formula that says which values the other state variables may have. Nothing if
  /// the limit leaves it open.
  std::optional<bool> can_finish(std::span<const Value> values, Term others);

 private:
  std::optional<bool> search(std::span<const Value> values, Term others);

  conformance::Queries& queries_;
  TermStore& store_;
  std::vector<Term> known_;
  logs::Slots slots_;
  FinishSearch search_;
  Allowance allowance_;
  Term finishing_;
  Term not_dead_;
  KnownParts parts_;
  Memo<bool> memo_;
};

}  // namespace ltlrace::monitoring
