// Backward search through a loop gives cubes such as `x >= 1 & y <= 0`, `x >= 2 & y <= 1`, and so
// on for ever. The t-th of them has the literals `form + t * drift RELATION 0`, and eliminating t
// gives one cube for all, here `x >= 1 & y <= x - 1`. It is only a guess, like any other lemma.
#include "engine/pdr/data/extrapolation.h"

#include <algorithm>

namespace ltlrace {
namespace {

constexpr int most_doublings = 40;

struct Drifting {
  LinearLiteral literal;
  Number drift;

  Term at(TermStore& store, const Number& time) const {
    LinearLiteral moved = literal;
    moved.form.constant += time * drift;
    return moved.formula(store);
  }
  bool weakens() const { return literal.is_bound() && drift.sign() < 0; }
};

/// What the two imply at any time, if there is such a literal.
std::optional<LinearLiteral> timeless(const Drifting& a, const Drifting& b) {
  const bool opposed = a.literal.is_bound() && b.literal.is_bound() && a.weakens() != b.weakens();
  if (!opposed && b.literal.relation != Kind::Equal) return std::nullopt;
  LinearLiteral sum = a.literal;
  sum.form.add(b.literal.form, -a.drift / b.drift);
  if (b.literal.relation == Kind::Less) sum.relation = Kind::Less;
  return sum;
}

/// Where each literal only gets weaker, the last cube that is not reached contains all before it.
std::optional<DataCube> leap(TermStore& store, ReachedStates& reached, std::size_t location,
                             const DataCube& fixed, const std::vector<Drifting>& moving) {
  std::optional<DataCube> last;
  Number time = 1;
  for (int i = 0; i < most_doublings; ++i, time *= 2) {
    DataCube cube = fixed;
    for (const Drifting& own : moving) cube.push_back(own.at(store, time));
    if (reached.find(location, cube)) break;
    last = std::move(cube);
  }
  return last;
}

}  // namespace

std::optional<DataCube> extrapolate(TermStore& store, ReachedStates& reached, std::size_t location,
                                    const DataCube& earlier, const DataCube& later) {
  std::vector<LinearLiteral> before;
  for (Term literal : earlier) {
    if (auto linear = LinearLiteral::of(literal)) before.push_back(std::move(*linear));
  }
  DataCube cube;
  std::vector<Drifting> moving;
  for (Term literal : later) {
    const std::optional<LinearLiteral> now = LinearLiteral::of(literal);
    const auto then = std::ranges::find_if(before, [&](const LinearLiteral& old) {
      return now && old.form.addends == now->form.addends &&
             (old.relation == now->relation || (old.is_bound() && now->is_bound()));
    });
    if (then == before.end() || then->form.constant == now->form.constant) {
      cube.push_back(literal);
    } else {
      moving.push_back({*now, now->form.constant - then->form.constant});
    }
  }
  if (moving.empty()) return std::nullopt;
  if (std::ranges::all_of(moving, &Drifting::weakens))
    return later.size() != earlier.size() ? std::nullopt
                                          : leap(store, reached, location, cube, moving);
  for (const Drifting& a : moving) {
    for (const Drifting& b : moving) {
      const std::optional<LinearLiteral> sum = &a == &b ? std::nullopt : timeless(a, b);
      if (sum && !sum->form.is_constant()) cube.push_back(sum->formula(store));
    }
  }
  for (const Drifting& own : moving) {
    if (own.literal.is_bound() && !own.weakens()) cube.push_back(own.at(store, 0));
    if (own.literal.relation != Kind::Equal) continue;
    LinearLiteral side{own.literal.form, Kind::LessEqual};
    side.form.scale(own.drift);
    cube.push_back(side.formula(store));
  }
  if (reached.find(location, cube)) return std::nullopt;
  return reached.fewest_literals(location, cube);
}

}  // namespace ltlrace
