#include "engine/invariants/candidate.h"

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_guards = 128;

}  // namespace

Candidate::Candidate(TermStore& store, const Vocabulary& vocabulary, Partition partition,
                     Congruences congruences)
    : store_(store),
      vocabulary_(vocabulary),
      partition_(partition),
      bottom_(vocabulary, congruences),
      all_(bottom_) {
  if (partition == Partition::Guards) {
    guarded_.assign(2 * std::min(vocabulary.predicates.size(), most_guards), bottom_);
  }
}

void Candidate::add(const Sample& sample) {
  all_.add(sample);
  for (std::size_t i = 0; 2 * i < guarded_.size(); ++i) {
    guarded_[2 * i + (sample.predicates[i] ? 1 : 0)].add(sample);
  }
  if (partition_ != Partition::Booleans && partition_ != Partition::Phases) return;
  std::vector<bool> phase = sample.predicates;
  if (partition_ == Partition::Booleans) phase.resize(vocabulary_.booleans);
  phases_.try_emplace(phase, bottom_).first->second.add(sample);
}

std::vector<Term> Candidate::conjuncts() {
  std::vector<Term> parts = all_.facts(store_);
  const std::unordered_set<Term> common(parts.begin(), parts.end());
  size_ = parts.size();
  for (std::size_t i = 0; i < guarded_.size(); ++i) {
    parts.push_back(
        implication(store_, literal(i / 2, i % 2 == 1), facts_beyond(common, guarded_[i])));
  }
  // The abstract value of a phase holds the phase's own literals among its facts.
  std::vector<Term> cases;
  for (auto& [phase, value] : phases_) cases.push_back(facts_beyond(common, value));
  if (!cases.empty()) parts.push_back(disjunction(store_, cases));
  return parts;
}

Term Candidate::literal(std::size_t predicate, bool value) {
  const Term formula = vocabulary_.predicates[predicate];
  return value ? formula : negation(store_, formula);
}

Term Candidate::facts_beyond(const std::unordered_set<Term>& common, AbstractValue& value) {
  std::vector<Term> facts = value.facts(store_);
  std::erase_if(facts, [&](Term fact) { return common.contains(fact); });
  size_ += facts.size();
  return conjunction(store_, facts);
}

}  // namespace ltlrace
