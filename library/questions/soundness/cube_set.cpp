#include "library/questions/soundness/cube_set.h"

#include <algorithm>
#include <bit>

#include "engine/logic/simplify.h"

namespace ltlrace::soundness {
namespace {

/// A new cube is tried against so many of the latest, and may lose so many literals to each.
constexpr std::size_t most_merge_partners = 4;
constexpr std::size_t most_dropped_literals = 2;

std::vector<Term> sorted_literals(Term cube) {
  std::vector<Term> literals = operands(cube, Kind::And);
  std::ranges::sort(literals);
  return literals;
}

}  // namespace

Term CubeSet::formula(TermStore& store) const { return disjunction(store, cubes_); }

bool CubeSet::has(Term cube) const { return std::ranges::count(cubes_, cube) > 0; }

// The two sides of a choice often differ in one literal. Merging them keeps n choices from giving
// 2^n cubes.
Term CubeSet::add(DataSpace& data, Term cube, Term care) {
  TermStore& store = data.store();
  const auto adds_values = [&](Term set) {
    return data.satisfiable(conjunction(store, {care, set, negation(store, formula(store))}));
  };
  if (has(cube) || has(store.boolean(true))) return {};
  const bool surely_adds = cubes_.empty() && (care.is(Kind::True) || cube.is(Kind::True));
  if (!surely_adds && !adds_values(cube)) return {};
  const std::size_t partners = std::min(cubes_.size(), most_merge_partners);
  cubes_.push_back(cube);
  if (cube.is(Kind::True) || (!care.is(Kind::True) && !adds_values(store.boolean(true)))) {
    assign(store.boolean(true));
    return cubes_.back();
  }
  std::vector<Term> literals = sorted_literals(cube);
  for (std::size_t i = 1; i <= partners; ++i) {
    std::vector<Term> shared;
    std::ranges::set_intersection(literals, sorted_literals(cubes_[cubes_.size() - 1 - i]),
                                  std::back_inserter(shared));
    const std::size_t dropped = literals.size() - shared.size();
    if (dropped > 0 && dropped <= most_dropped_literals && !adds_values(conjunction(store, shared)))
      literals = shared;
  }
  cubes_.pop_back();
  std::erase_if(
      cubes_, [&](Term other) { return std::ranges::includes(sorted_literals(other), literals); });
  return cubes_.emplace_back(conjunction(store, literals));
}

bool Loops::wanted() {
  ++cubes_;
  return cubes_ >= 3 && (cubes_ <= 12 || std::has_single_bit(cubes_));
}

void Loops::add(const Move* loop) {
  const auto is_same = [&](const Move* other) { return other->relation == loop->relation; };
  if (loop != nullptr && std::ranges::none_of(moves_, is_same)) moves_.push_back(loop);
}

}  // namespace ltlrace::soundness
