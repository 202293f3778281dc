// A candidate invariant: abstract values of the sampled states, each under a condition.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <unordered_set>
#include <vector>

#include "engine/invariants/abstract_value.h"

namespace ltlrace {

/// How the samples are shared out among abstract values (trace partitioning). One always takes them
/// all.
enum class Partition : std::uint8_t {
  None,
  Guards,    // One more for each predicate, and for its negation.
  Booleans,  // One more for each combination of requests and propositions that occurs.
  Phases,    // One more for each combination of all predicates that occurs.
};

class Candidate {
 public:
  Candidate(TermStore& store, const Vocabulary& vocabulary, Partition partition,
            Congruences congruences);

  void add(const Sample& sample);
  /// Formulas that hold in every sample.
  std::vector<Term> conjuncts();
  /// How many facts the last conjuncts were made from.
  std::size_t size() const { return size_; }

 private:
  Term literal(std::size_t predicate, bool value);
  Term facts_beyond(const std::unordered_set<Term>& common, AbstractValue& value);

  TermStore& store_;
  const Vocabulary& vocabulary_;
  Partition partition_;
  AbstractValue bottom_;
  AbstractValue all_;
  std::vector<AbstractValue> guarded_;  // Predicate i is false in 2i, and true in 2i + 1.
  std::map<std::vector<bool>, AbstractValue> phases_;
  std::size_t size_ = 0;
};

}  // namespace ltlrace
