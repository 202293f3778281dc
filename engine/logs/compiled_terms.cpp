#include "engine/logs/compiled_terms.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/witness/structure.h"

namespace ltlrace::logs {

CompiledTerms::CompiledTerms(std::span<const Term> roots, const Slots& slots) {
  Slots positions;
  for (const Term term : subterms(roots)) {
    Step step{term.kind()};
    if (const auto value = witness::literal_value(term)) {
      step.result = *value;
    } else if (term.size() == 0) {
      step = {Kind::Variable, slots.at(term)};
    }
    for (const Term child : term.children()) step.operands.push_back(positions.at(child));
    positions.emplace(term, steps_.size());
    steps_.push_back(std::move(step));
  }
  for (const Term root : roots) roots_.push_back(positions.at(root));
  found_.resize(steps_.size());
}

CompiledTerms::CompiledTerms(Term formula, const Slots& slots)
    : CompiledTerms(operands(formula, Kind::And), slots) {
  for (const std::size_t root : roots_) steps_[root].required = true;
  if (!steps_.empty() && steps_[0].required && steps_[0].kind == Kind::Variable)
    first_required_ = steps_[0].slot;
}

std::vector<Value> CompiledTerms::values(std::span<const Value> first,
                                         std::span<const Value> second) {
  run(first, second);
  std::vector<Value> results;
  results.reserve(roots_.size());
  for (const std::size_t root : roots_) results.push_back(*found_[root]);
  return results;
}

bool CompiledTerms::run(std::span<const Value> first, std::span<const Value> second) {
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    Step& step = steps_[i];
    if (!step.operands.empty()) compute(step);
    found_[i] = step.kind != Kind::Variable ? &step.result
                : step.slot < first.size()  ? &first[step.slot]
                                            : &second[step.slot - first.size()];
    if (step.required && !found_[i]->is_true()) return false;
  }
  return true;
}

// The commonest operators read their operands in place, since copying a fraction allocates.
void CompiledTerms::compute(Step& step) {
  const Value& a = *found_[step.operands.front()];
  const Value& b = *found_[step.operands.back()];
  const auto is_true = [&](std::size_t operand) { return found_[operand]->is_true(); };
  if (step.kind == Kind::And) {
    step.result = std::ranges::all_of(step.operands, is_true);
  } else if (step.kind == Kind::Or) {
    step.result = std::ranges::any_of(step.operands, is_true);
  } else if (step.kind == Kind::Equal) {
    step.result = a == b;
  } else if (step.kind == Kind::Less || step.kind == Kind::LessEqual) {
    step.result = step.kind == Kind::Less ? a.number() < b.number() : a.number() <= b.number();
  } else {
    operands_.clear();
    for (const std::size_t operand : step.operands) operands_.push_back(*found_[operand]);
    step.result = witness::compute(step.kind, operands_);
  }
}

}  // namespace ltlrace::logs
