#include "engine/strategies/propagate/probing.h"

#include <algorithm>
#include <map>

namespace ltlrace::propagation {
namespace {

/// Each case propagates all obligations again, so the work would be quadratic without a limit for a
/// state.
constexpr std::uint64_t effort_limit = 4000;

using Ranges = std::map<Term, Interval>;

/// The range of each numeric occurrence that has been given a value in this state.
Ranges ranges(Propagator& propagator) {
  Ranges found;
  for (Term occurrence : propagator.window().assigned()) {
    if (!occurrence.sort().is_numeric()) continue;
    Linear value = *propagator.window().value(occurrence);
    propagator.facts().resolve(value);
    found.emplace(occurrence, propagator.facts().range(value));
  }
  return found;
}

/// An occurrence that one case leaves free has no bounds.
void widen(Ranges& hull, const Ranges& more) {
  std::erase_if(hull, [&](const auto& entry) { return !more.contains(entry.first); });
  for (auto& [occurrence, range] : hull) range.widen(more.at(occurrence));
}

/// Posts that `end` is an upper (`sign` 1) or lower (-1) bound of the occurrence, if that is new.
bool bound(Propagator& propagator, Term occurrence, const std::optional<Interval::End>& end,
           int sign) {
  if (!end) return true;
  const Linear* value = propagator.window().value(occurrence);
  Constraint limit{value ? *value : propagator.window().name(propagator.store(), occurrence),
                   end->open ? Kind::Less : Kind::LessEqual};
  limit.form.constant -= end->value;
  limit.form.scale(sign);
  propagator.facts().resolve(limit.form);
  return propagator.facts().status(limit) == Status::Holds || propagator.post(std::move(limit));
}

/// Splits on `obligations[index]`, and replaces it by its operand if only one can hold.
bool split(Propagator& propagator, Obligations& obligations, std::size_t index) {
  const Propagator::Mark mark = propagator.mark();
  std::vector<Term> viable;
  Ranges hull;
  for (Term operand : obligations[index].children()) {
    Obligations attempt = obligations;
    attempt[index] = operand;
    if (propagator.propagate(attempt)) {
      if (viable.empty()) hull = ranges(propagator);
      if (!viable.empty()) widen(hull, ranges(propagator));
      viable.push_back(operand);
    }
    propagator.undo(mark);
  }
  if (viable.empty()) return false;
  if (viable.size() == 1) {
    obligations[index] = viable[0];
    return propagator.propagate(obligations);
  }
  for (const auto& [occurrence, range] : hull) {
    if (range.is_point() && !propagator.window().value(occurrence)) {
      propagator.window().assign(occurrence, {range.low->value, {}});
    } else if (!bound(propagator, occurrence, range.low, -1) ||
               !bound(propagator, occurrence, range.high, 1)) {
      return false;
    }
  }
  return propagator.mark() == mark || propagator.propagate(obligations);
}

}  // namespace

bool propagate_with_probing(Propagator& propagator, Obligations& obligations) {
  if (!propagator.propagate(obligations)) return false;
  if (obligations.empty()) return true;
  const std::uint64_t limit = propagator.effort().units + effort_limit;
  std::vector<Term> tried;
  const auto untried = [&](Term obligation) {
    return obligation.is(Kind::Or) && obligation.size() * obligations.size() < effort_limit &&
           std::ranges::find(tried, obligation) == tried.end();
  };
  while (propagator.effort().units < limit) {
    const auto next = std::ranges::find_if(obligations, untried);
    if (next == obligations.end()) break;
    tried.push_back(*next);
    if (!split(propagator, obligations, static_cast<std::size_t>(next - obligations.begin())))
      return false;
  }
  return true;
}

}  // namespace ltlrace::propagation
