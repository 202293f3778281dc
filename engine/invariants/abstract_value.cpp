#include "engine/invariants/abstract_value.h"

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// Widening with thresholds: a bound follows the samples this often, and then jumps from threshold
/// to threshold.
constexpr int exact_rises = 2;

}  // namespace

Term upper_bound(TermStore& store, const Vocabulary& vocabulary, const Direction& direction,
                 const Number& limit, bool strict) {
  Linear form{-limit, {}};
  for (const auto& [index, factor] : direction.factors) {
    form.addends.push_back({vocabulary.quantities[index], factor});
  }
  form.tidy();
  return compare_to_zero(store, form, strict ? Kind::Less : Kind::LessEqual);
}

AbstractValue::AbstractValue(const Vocabulary& vocabulary, Congruences congruences)
    : vocabulary_(&vocabulary), lattice_(vocabulary.quantities, congruences) {}

void AbstractValue::add(const Sample& sample) {
  const std::vector<Direction>& directions = vocabulary_->directions;
  bool changed = std::exchange(empty_, false);
  if (changed) {
    truths_.assign(sample.predicates.begin(), sample.predicates.end());
    for (const Direction& direction : directions) {
      limits_.push_back({direction.at(sample.quantities)});
    }
  }
  for (std::size_t i = 0; i < truths_.size(); ++i) {
    if (truths_[i] != !sample.predicates[i]) continue;
    truths_[i].reset();
    changed = true;
  }
  for (std::size_t i = 0; i < limits_.size(); ++i) {
    changed |= raise(limits_[i], directions[i], sample);
  }
  changed |= lattice_.add(sample.quantities);
  if (changed) facts_.reset();
}

bool AbstractValue::raise(Limit& limit, const Direction& direction, const Sample& sample) {
  const Number value = direction.at(sample.quantities);
  if (!limit.value || value < *limit.value || (value == *limit.value && !limit.strict))
    return false;
  const auto threshold = direction.thresholds.lower_bound(value);
  limit.rises += sample.extreme ? 0 : 1;
  if (limit.rises <= exact_rises) {
    limit.value = value;
  } else if (threshold == direction.thresholds.end()) {
    limit.value.reset();
  } else {
    limit.value = *threshold;
    limit.strict = value < *threshold;
  }
  return true;
}

const std::vector<Term>& AbstractValue::facts(TermStore& store) {
  if (facts_) return *facts_;
  if (empty_) return facts_.emplace(1, store.boolean(false));
  std::vector<Term> facts = lattice_.describe(store);
  for (std::size_t i = 0; i < truths_.size(); ++i) {
    const Term predicate = vocabulary_->predicates[i];
    if (truths_[i]) facts.push_back(*truths_[i] ? predicate : negation(store, predicate));
  }
  for (std::size_t i = 0; i < limits_.size(); ++i) {
    if (!limits_[i].value) continue;
    facts.push_back(upper_bound(store, *vocabulary_, vocabulary_->directions[i], *limits_[i].value,
                                limits_[i].strict));
  }
  std::erase(facts, store.boolean(true));
  return facts_.emplace(std::move(facts));
}

}  // namespace ltlrace
