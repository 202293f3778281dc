// Whether a case can still finish, without a solver where an earlier search has settled it.
#pragma once

#include "library/questions/monitoring/finish_search.h"
#include "library/questions/monitoring/known_parts.h"

namespace ltlrace::monitoring {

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
  Seconds limit_;
  Seconds allowance_;
  Term finishing_;
  Term not_dead_;
  KnownParts parts_;
  Memo<bool> memo_;
};

}  // namespace ltlrace::monitoring
