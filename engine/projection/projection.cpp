// An equation gives an unknown its value. Otherwise it takes its greatest lower bound, as in the
// method of Loos and Weispfenning for a Real, and in Cooper's for an Int.
#include "engine/projection/projection.h"

#include <algorithm>

#include "engine/projection/implicant.h"
#include "engine/projection/polynomial_case.h"

namespace ltlrace {
namespace {

class Projection {
 public:
  Projection(Conjunction constraints, Point point)
      : constraints_(std::move(constraints)), point_(std::move(point)) {}

  Conjunction run(std::vector<Term> unknowns) {
    // Once the Reals are gone, more constraints are over the integers alone.
    std::stable_partition(unknowns.begin(), unknowns.end(),
                          [](Term unknown) { return unknown.sort().is_real(); });
    while (!unknowns.empty()) {
      const std::optional<Term> solved = solve_equation(unknowns);
      const Term gone = solved.value_or(unknowns.front());
      if (!solved) eliminate_by_bounds(gone);
      std::erase(unknowns, gone);
    }
    return std::move(constraints_);
  }

 private:
  using Relation = PolynomialConstraint::Relation;

  /// `unknown >= value`, or `>`.
  struct LowerBound {
    Polynomial value;
    bool strict = false;
  };

  void assign(Term unknown, const Polynomial& value) {
    constraints_.substitute({{unknown, value}});
    if (unknown.sort().is_int()) constraints_.require(value, Relation::Integer);
  }

  /// Prefers a Real, and then an Int that needs no division.
  std::optional<Term> solve_equation(const std::vector<Term>& unknowns) {
    std::optional<std::tuple<bool, bool, Term, Polynomial>> best;
    for (const auto& [zero, relation] : constraints_) {
      if (relation != Relation::Zero) continue;
      for (Term unknown : zero.unknowns()) {
        if (std::ranges::find(unknowns, unknown) == unknowns.end()) continue;
        const std::optional<Polynomial> value = solution_for(unknown, zero);
        if (!value) continue;
        const std::tuple candidate(unknown.sort().is_int(), zero.linear_factor(unknown).abs() != 1,
                                   unknown, *value);
        if (!best || candidate < *best) best = candidate;
      }
    }
    if (!best) return std::nullopt;
    assign(std::get<Term>(*best), std::get<Polynomial>(*best));
    return std::get<Term>(*best);
  }

  void eliminate_by_bounds(Term unknown) {
    const auto beyond_reach = [&](const PolynomialConstraint& constraint) {
      return constraint.value.contains(unknown) && !solution_for(unknown, constraint.value);
    };
    if (std::ranges::any_of(constraints_, beyond_reach)) return assign(unknown, point_.at(unknown));
    if (unknown.sort().is_int()) fix_remainder(unknown);
    // Two bounds on the quotient may have become an equation.
    if (solve_equation({unknown})) return;
    const auto bounds_above = [&](const PolynomialConstraint& constraint) {
      return constraint.value.linear_factor(unknown).sign() < 0;
    };
    const std::optional<LowerBound> lower = greatest_lower_bound(unknown);
    if (!lower || std::ranges::none_of(constraints_, bounds_above))
      return constraints_.forget(unknown);
    if (lower->strict) return assign_just_above(unknown, lower->value);
    assign(unknown, lower->value);
  }

  /// Lets the unknown stand for its quotient by a number so large that no Integer constraint
  /// depends on that.
  void fix_remainder(Term unknown) {
    Number step = 1;
    for (const auto& [value, relation] : constraints_) {
      if (relation == Relation::Integer) step = Number::gcd(step, value.linear_factor(unknown));
    }
    const Number period = step.denominator();
    if (period == 1) return;
    Number& value = point_.at(unknown);
    constraints_.substitute(
        {{unknown, Polynomial::of(unknown) * period + Number::mod(value, period)}});
    value = Number::div(value, period);
  }

  /// That of an Int is raised to be an integer at the point.
  std::optional<LowerBound> greatest_lower_bound(Term unknown) const {
    std::optional<LowerBound> greatest;
    std::pair<Number, bool> height;
    for (const auto& [value, relation] : constraints_) {
      if (value.linear_factor(unknown).sign() <= 0) continue;
      LowerBound bound{*solution_for(unknown, value), relation == Relation::Positive};
      const Number at = bound.value.at(point_);
      if (unknown.sort().is_int()) bound.value = bound.value + (at.ceil() - at);
      const std::pair own(bound.value.at(point_), bound.strict);
      if (greatest && own <= height) continue;
      greatest = std::move(bound);
      height = own;
    }
    return greatest;
  }

  /// A Real that exceeds `lower` by an infinitesimal meets a lower bound that `lower` reaches, and
  /// an upper bound that `lower` stays short of.
  void assign_just_above(Term unknown, const Polynomial& lower) {
    for (const auto& [value, relation] : std::exchange(constraints_, {})) {
      const int side = value.linear_factor(unknown).sign();
      constraints_.require(value.with({{unknown, lower}}), side == 0  ? relation
                                                           : side > 0 ? Relation::NonNegative
                                                                      : Relation::Positive);
    }
  }

  Conjunction constraints_;
  Point point_;
};

}  // namespace

Conjunction project(Conjunction constraints, std::vector<Term> unknowns, const Point& point) {
  return Projection(std::move(constraints), point).run(std::move(unknowns));
}

std::optional<Term> project(TermStore& store, Term formula, std::span<const Term> kept,
                            const TermMap& values) {
  PolynomialCase taken(store, kept, values);
  for (Term literal : implicant(store, {formula}, values)) taken.require(literal);
  if (taken.failed()) return std::nullopt;
  return project(taken.constraints(), taken.parameters(), taken.point()).formula(store);
}

}  // namespace ltlrace
