#include "engine/strategies/propagate/probing.h"

#include <algorithm>
#include <map>

namespace ltlrace::propagation {
namespace {

/// Each case settles all duties again, so the work would be quadratic without a limit for a state.
constexpr std::uint64_t effort_limit = 4000;

using Ranges = std::map<Term, Interval>;

/// The range of each numeric place that has been given a value in this state.
Ranges ranges(Propagator& propagator) {
  Ranges found;
  for (Term place : propagator.window().assigned()) {
    if (!place.sort().is_numeric()) continue;
    Linear value = *propagator.window().value(place);
    propagator.facts().resolve(value);
    found.emplace(place, propagator.facts().range(value));
  }
  return found;
}

/// A place that one case leaves free has no bounds.
void widen(Ranges& hull, const Ranges& more) {
  std::erase_if(hull, [&](const auto& entry) { return !more.contains(entry.first); });
  for (auto& [place, range] : hull) range.widen(more.at(place));
}

/// Posts that `end` is an upper (`sign` 1) or lower (-1) bound of the place, if that is news.
bool bound(Propagator& propagator, Term place, const std::optional<Interval::End>& end, int sign) {
  if (!end) return true;
  const Linear* value = propagator.window().value(place);
  Constraint limit{value ? *value : propagator.window().name(propagator.store(), place),
                   end->open ? Kind::Less : Kind::LessEqual};
  limit.form.constant -= end->value;
  limit.form.scale(sign);
  propagator.facts().resolve(limit.form);
  return propagator.facts().status(limit) == Status::Holds || propagator.post(std::move(limit));
}

/// Splits on `duties[index]`, and replaces it by its operand if only one can hold.
bool split(Propagator& propagator, Duties& duties, std::size_t index) {
  const Propagator::Mark mark = propagator.mark();
  std::vector<Term> viable;
  Ranges hull;
  for (Term operand : duties[index].children()) {
    Duties attempt = duties;
    attempt[index] = operand;
    if (propagator.settle(attempt)) {
      if (viable.empty()) hull = ranges(propagator);
      if (!viable.empty()) widen(hull, ranges(propagator));
      viable.push_back(operand);
    }
    propagator.undo(mark);
  }
  if (viable.empty()) return false;
  if (viable.size() == 1) {
    duties[index] = viable[0];
    return propagator.settle(duties);
  }
  for (const auto& [place, range] : hull) {
    if (range.is_point() && !propagator.window().value(place)) {
      propagator.window().assign(place, {range.low->value, {}});
    } else if (!bound(propagator, place, range.low, -1) ||
               !bound(propagator, place, range.high, 1)) {
      return false;
    }
  }
  return propagator.mark() == mark || propagator.settle(duties);
}

}  // namespace

bool settle_by_cases(Propagator& propagator, Duties& duties) {
  if (!propagator.settle(duties)) return false;
  if (duties.empty()) return true;
  const std::uint64_t limit = propagator.effort().units + effort_limit;
  std::vector<Term> tried;
  const auto untried = [&](Term duty) {
    return duty.is(Kind::Or) && duty.size() * duties.size() < effort_limit &&
           std::ranges::find(tried, duty) == tried.end();
  };
  while (propagator.effort().units < limit) {
    const auto next = std::ranges::find_if(duties, untried);
    if (next == duties.end()) break;
    tried.push_back(*next);
    if (!split(propagator, duties, static_cast<std::size_t>(next - duties.begin()))) return false;
  }
  return true;
}

}  // namespace ltlrace::propagation
