#include "engine/analysis/invariants/candidate.h"

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_guards = 128;

}  // namespace

Guess::Guess(TermStore& store, const Vocabulary& vocabulary, Split split, Grid grid)
    : store_(store),
      vocabulary_(vocabulary),
      split_(split),
      blank_(vocabulary, grid),
      all_(blank_) {
  if (split == Split::Guards) {
    guarded_.assign(2 * std::min(vocabulary.predicates.size(), most_guards), blank_);
  }
}

void Guess::add(const Sample& sample) {
  all_.add(sample);
  for (std::size_t i = 0; 2 * i < guarded_.size(); ++i) {
    guarded_[2 * i + (sample.predicates[i] ? 1 : 0)].add(sample);
  }
  if (split_ != Split::Flags && split_ != Split::Phases) return;
  std::vector<bool> phase = sample.predicates;
  if (split_ == Split::Flags) phase.resize(vocabulary_.flags);
  phases_.try_emplace(phase, blank_).first->second.add(sample);
}

std::vector<Term> Guess::conjuncts() {
  std::vector<Term> parts = all_.facts(store_);
  const std::unordered_set<Term> common(parts.begin(), parts.end());
  size_ = parts.size();
  for (std::size_t i = 0; i < guarded_.size(); ++i) {
    parts.push_back(implication(store_, literal(i / 2, i % 2 == 1), beyond(common, guarded_[i])));
  }
  // A summary of a phase holds the phase's own literals among its facts.
  std::vector<Term> cases;
  for (auto& [phase, summary] : phases_) cases.push_back(beyond(common, summary));
  if (!cases.empty()) parts.push_back(disjunction(store_, cases));
  return parts;
}

Term Guess::literal(std::size_t predicate, bool value) {
  const Term formula = vocabulary_.predicates[predicate];
  return value ? formula : negation(store_, formula);
}

Term Guess::beyond(const std::unordered_set<Term>& common, Summary& summary) {
  std::vector<Term> facts = summary.facts(store_);
  std::erase_if(facts, [&](Term fact) { return common.contains(fact); });
  size_ += facts.size();
  return conjunction(store_, facts);
}

}  // namespace ltlrace
