// What the values of a row do to formulas that have other variables too. Rows that give the known
// parts the same values are alike, so that a solver need be asked about only one of them.
#pragma once

#include <map>

#include "engine/logic/traverse.h"
#include "engine/logs/compiled_terms.h"

namespace ltlrace::monitoring {

using Key = std::vector<Value>;

/// The greatest subterms whose variables all have slots.
class KnownParts {
 public:
  KnownParts() = default;
  KnownParts(const std::vector<Term>& formulas, const logs::Slots& slots);

  Key key(std::span<const Value> first, std::span<const Value> second = {}) {
    return compiled_.values(first, second);
  }
  /// One of the formulas, with the key's values for its known parts.
  Term residue(TermStore& store, Term formula, const Key& key) const;

 private:
  std::vector<Term> parts_;
  logs::CompiledTerms compiled_;
};

/// Answers, by a set of values of the other variables and a key. It forgets all when it is full.
template <class Result>
class Memo {
 public:
  const Result* find(const std::pair<Term, Key>& question) const {
    const auto found = answers_.find(question);
    return found == answers_.end() ? nullptr : &found->second;
  }
  Result keep(std::pair<Term, Key> question, Result result) {
    constexpr std::size_t most_values = 2'000'000;
    constexpr std::size_t overhead = 8;
    if (answers_.size() * (question.second.size() + overhead) > most_values) clear();
    return answers_[std::move(question)] = result;
  }
  void clear() { answers_.clear(); }

 private:
  std::map<std::pair<Term, Key>, Result> answers_;
};

}  // namespace ltlrace::monitoring
