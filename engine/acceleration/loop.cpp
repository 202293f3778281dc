// The body is first made deterministic: its parameters are the same in every iteration. Then each
// variable gets a closed form in the counter i, and each constraint a condition that implies it for
// all i below the count n. Every choice on the way only narrows what the loop allows.
#include "engine/acceleration/loop.h"

#include <algorithm>

#include "engine/witness/far/closed_form.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_loop_degree = 4;

class LoopAccelerator {
 public:
  LoopAccelerator(TermStore& store, TakenTransition body)
      : body_(std::move(body.transition)),
        point_(std::move(body.point)),
        counter_(store.fresh(Role::Variable, "i", Sort::integer())),
        count_(store.fresh(Role::Variable, "n", Sort::integer())) {}

  std::optional<TakenTransition> run(ParameterChoice choice, CountProducts products) {
    body_.eliminate_parameters();
    if (!fix_parameters(choice) || !solve_recurrences()) return std::nullopt;
    point_[count_] = 2;
    // The first iteration may only have led into the steady state.
    if (!loop_.guard.holds_at(point_)) point_ = body_.after(point_);
    loop_.parameters = body_.parameters;
    loop_.parameters.push_back(count_);
    loop_.counts = body_.counts;
    loop_.counts.insert(count_);
    loop_.guard.require(Polynomial::of(count_) - Number(2), Relation::NonNegative);
    for (const auto& [variable, form] : forms_)
      loop_.updates[variable] = at(form, Polynomial::of(count_));
    for (const auto& [value, relation] : body_.guard)
      require_throughout(value.with(forms_), relation);
    if (!repeat_rows()) return std::nullopt;
    if (products == CountProducts::Avoided) fix_factors();
    loop_.eliminate_parameters();
    const auto moves = [&](const auto& update) { return update.second.contains(count_); };
    if (!loop_.guard.holds_at(point_) || std::ranges::none_of(loop_.updates, moves))
      return std::nullopt;
    return TakenTransition{std::move(loop_), std::move(point_)};
  }

 private:
  using Relation = PolynomialConstraint::Relation;

  Polynomial at(const Polynomial& form, const Polynomial& iteration) const {
    return form.with({{counter_, iteration}});
  }

  bool reads_state(const Polynomial& value) const {
    return std::ranges::any_of(value.unknowns(),
                               [&](Term unknown) { return body_.updates.contains(unknown); });
  }

  /// Ties each parameter that cannot keep its value to one of its bounds. Returns false if the
  /// choice made no difference.
  bool fix_parameters(ParameterChoice choice) {
    std::vector<Term> parameters = body_.parameters;
    std::stable_partition(parameters.begin(), parameters.end(),
                          [&](Term p) { return !body_.counts.contains(p); });
    bool differs = choice == ParameterChoice::AsTaken;
    for (Term parameter : parameters) {
      const int side = choice == ParameterChoice::Greatest ? -1 : 1;
      if (choice != ParameterChoice::AsTaken && !body_.counts.contains(parameter) &&
          go_to_bound(parameter, side)) {
        differs = true;
        continue;
      }
      const Point next = body_.after(point_);
      const auto breaks = [&](const PolynomialConstraint& c) {
        return c.value.contains(parameter) && !c.holds_at(next);
      };
      if (std::ranges::none_of(body_.guard, breaks)) continue;
      if (const auto bound = nearest_bound(parameter, 0))
        body_.solve_for(parameter, bound->value - bound->value.at(point_));
    }
    return differs;
  }

  /// Of those in which the parameter's factor has this sign; of those on the state if that is 0.
  std::optional<PolynomialConstraint> nearest_bound(Term parameter, int sign) const {
    std::optional<PolynomialConstraint> nearest;
    Number least;
    for (const PolynomialConstraint& constraint : body_.guard) {
      const Number factor = constraint.value.linear_factor(parameter);
      if (!constraint.is_bound() || factor.is_zero()) continue;
      if (sign == 0 ? !reads_state(constraint.value) : factor.sign() != sign) continue;
      const Number distance = constraint.value.at(point_) / factor.abs();
      if (nearest && distance >= least) continue;
      nearest = constraint;
      least = distance;
    }
    return nearest;
  }

  bool go_to_bound(Term parameter, int sign) {
    const auto bound = nearest_bound(parameter, sign);
    if (!bound || bound->relation == Relation::Positive || bound->value.at(point_).is_zero())
      return false;
    if (parameter.sort().is_int() && bound->value.linear_factor(parameter).abs() != 1) return false;
    return body_.solve_for(parameter, bound->value);
  }

  /// `x := x + q` gives sums of q. `x := q` gives q one iteration earlier, if x starts that way
  /// too.
  bool solve_recurrences() {
    for (bool progress = true; progress;) {
      progress = false;
      for (const auto& [variable, update] : body_.updates) {
        const Polynomial self = Polynomial::of(variable);
        const bool adds = update.contains(variable);
        const Polynomial rest = adds ? update - self : update;
        const auto unsolved = [&](Term unknown) {
          return body_.updates.contains(unknown) && !forms_.contains(unknown);
        };
        if (forms_.contains(variable) || std::ranges::any_of(rest.unknowns(), unsolved)) continue;
        const Polynomial form = adds ? self + partial_sums(rest.with(forms_), counter_)
                                     : at(rest.with(forms_), Polynomial::of(counter_) - Number(1));
        if (form.degree() > most_loop_degree) return false;
        loop_.guard.require(at(form, {}) - self, Relation::Zero);
        forms_.emplace(variable, form);
        progress = true;
      }
    }
    return forms_.size() == body_.updates.size();
  }

  void require_throughout(Polynomial value, Relation relation) {
    if (relation == Relation::Zero || relation == Relation::Integer) {
      // A polynomial of degree d is settled by its first d + 1 values.
      for (std::int64_t i = std::ssize(value.by_powers_of(counter_)); i-- > 0;)
        loop_.guard.require(at(value, Number(i)), relation);
      return;
    }
    for (Polynomial last = Polynomial::of(count_) - Number(1);; last = last - Number(1)) {
      // What is linear or concave is least at an end.
      const std::vector<Polynomial> powers = value.by_powers_of(counter_);
      const int leading = powers.back().constant().value_or(0).sign();
      if (powers.size() <= 2 || (powers.size() == 3 && leading < 0)) {
        if (powers.size() != 2 || leading >= 0) loop_.guard.require(at(value, {}), relation);
        if (powers.size() > 1 && leading <= 0) loop_.guard.require(at(value, last), relation);
        return;
      }
      // Anything else must rise throughout, or fall throughout.
      const Polynomial slope = at(value, Polynomial::of(counter_) + Number(1)) - value;
      const bool rises = at(slope, {}).at(point_).sign() >= 0;
      loop_.guard.require(at(value, rises ? Polynomial() : last), relation);
      value = rises ? slope : Polynomial() - slope;
      relation = Relation::NonNegative;
    }
  }

  /// Returns false if a witness cannot say it: an inner loop's count would vary, or lie too deep.
  bool repeat_rows() {
    loop_.rows = {
        {.counter = counter_, .count = Polynomial::of(count_), .body = body_.rows.size()}};
    std::vector<std::size_t> ends;
    for (TransitionRow row : body_.rows) {
      for (auto& [output, value] : row.values) value = value.with(forms_);
      row.count = row.count.with(forms_);
      std::erase_if(ends, [&](std::size_t end) { return end < loop_.rows.size(); });
      if (row.counter) ends.push_back(loop_.rows.size() + row.body);
      if (row.count.contains(counter_) || ends.size() >= max_loop_nesting) return false;
      loop_.rows.push_back(std::move(row));
    }
    return true;
  }

  void fix_factors() {
    std::set<Term> factors;
    const auto collect = [&](const Polynomial& value) {
      for (const auto& [monomial, coefficient] : value.terms()) {
        if (std::ranges::binary_search(monomial, count_))
          factors.insert(monomial.begin(), monomial.end());
      }
    };
    for (const PolynomialConstraint& constraint : loop_.guard) collect(constraint.value);
    for (const auto& [variable, update] : loop_.updates) collect(update);
    factors.erase(count_);
    Polynomial::Substitution values;
    for (Term factor : factors) values.emplace(factor, point_.at(factor));
    loop_.substitute(values);
    for (const auto& [factor, value] : values) {
      if (body_.updates.contains(factor))
        loop_.guard.require(Polynomial::of(factor) - value, Relation::Zero);
    }
  }

  ConjunctiveTransition body_;
  Point point_;
  Term counter_;
  Term count_;
  Polynomial::Substitution forms_;  // Each variable's value before the iteration `counter_`.
  ConjunctiveTransition loop_;
};

}  // namespace

std::optional<TakenTransition> accelerate(TermStore& store, TakenTransition body,
                                          ParameterChoice choice, CountProducts products) {
  return LoopAccelerator(store, std::move(body)).run(choice, products);
}

}  // namespace ltlrace
