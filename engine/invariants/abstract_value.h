// An abstract value: what a set of sampled states has in common, over a vocabulary.
#pragma once

#include <optional>
#include <vector>

#include "engine/invariants/lattice.h"
#include "engine/invariants/vocabulary.h"

namespace ltlrace {

/// One state: the values of a vocabulary's predicates and quantities.
struct Sample {
  std::vector<bool> predicates;
  std::vector<Number> quantities;
  /// It only shows how far the step of the sample before it can go, and so hastens no widening.
  bool extreme = false;
};

/// The formula that bounds the direction by `limit`.
Term upper_bound(TermStore& store, const Vocabulary& vocabulary, const Direction& direction,
                 const Number& limit, bool strict);

/// It weakens with each sample that it does not cover, and can do so only finitely often.
class AbstractValue {
 public:
  AbstractValue(const Vocabulary& vocabulary, Congruences congruences);

  void add(const Sample& sample);
  /// Formulas that hold in every sample. With no sample, just False.
  const std::vector<Term>& facts(TermStore& store);

 private:
  struct Limit {
    std::optional<Number> value;  // Nothing once it has passed every threshold.
    bool strict = false;
    int rises = 0;
  };

  static bool raise(Limit& limit, const Direction& direction, const Sample& sample);

  const Vocabulary* vocabulary_;
  bool empty_ = true;
  std::vector<std::optional<bool>> truths_;
  std::vector<Limit> limits_;
  Lattice lattice_;
  std::optional<std::vector<Term>> facts_;
};

}  // namespace ltlrace
