#include "engine/invariants/directions.h"

#include <unordered_map>

namespace ltlrace {
namespace {

constexpr std::size_t most_numbers = 8;  // Rates of one quantity, or shared thresholds.
constexpr std::size_t most_updates = 3;  // Of one quantity.
constexpr std::size_t most_corners = 16;

}  // namespace

void Comparisons::add(Linear now, Linear next) {
  if (next.addends.size() == 1) {
    const auto [target, factor] = next.addends[0];
    Linear update = now;
    update.tidy();
    update.scale(-1 / factor);
    if (update.addends.size() == 1 && update.addends[0].unknown == target &&
        !now.constant.is_zero() && rates_[target].size() < most_numbers) {
      rates_[target].insert(now.constant / now.addends[0].factor);
    }
    if (updates_[target].size() < most_updates) updates_[target].push_back(std::move(update));
  }
  if (numbers_.size() < most_numbers) numbers_.insert(now.constant.abs());
  forms_.push_back(std::move(now));
  forms_.push_back(std::move(next));
}

class Comparisons::Builder {
 public:
  Builder(Comparisons hints, const std::vector<Term>& quantities)
      : hints_(std::move(hints)), quantities_(quantities) {
    for (std::size_t i = 0; i < quantities.size(); ++i) index_.emplace(quantities[i], i);
  }

  std::vector<Direction> run(Domain domain) {
    for (Term quantity : quantities_) add_form(Linear::of(quantity));
    for (const Linear& form : hints_.forms_) add_form(form);
    for (Term quantity : quantities_) {
      add_fixpoints(quantity);
      compared_[quantity] = thresholds_[{{index_.at(quantity), 1}}];
    }
    if (domain == Domain::Pairs && quantities_.size() <= most_paired) add_pairs();
    std::vector<Direction> directions;
    directions.reserve(thresholds_.size());
    for (const auto& [factors, thresholds] : thresholds_)
      directions.push_back({factors, thresholds});
    return directions;
  }

 private:
  /// If a' = αa + c, then a never crosses c / (1 - α), at least for a positive α.
  void add_fixpoints(Term a) {
    for (Linear drift : hints_.updates_[a]) {
      drift.add(Linear::of(a), -1);
      if (drift.addends.size() == 1) add_form(drift);
    }
  }

  void add_pairs() {
    for (Term a : quantities_) {
      for (const Number& number : hints_.numbers_) {
        add_form({number, {{a, 1}}});
        add_form({-number, {{a, 1}}});
      }
      for (Term b : quantities_) {
        if (a < b) add_pair(a, b);
        if (a != b) add_eigenforms(a, b);
      }
    }
  }

  /// Their sum, their difference, and each form that stands still while both move at their rates.
  void add_pair(Term a, Term b) {
    add_form({0, {{a, 1}, {b, 1}}});
    add_form({0, {{a, 1}, {b, -1}}});
    for (const Number& of_a : hints_.rates_[a]) {
      for (const Number& of_b : hints_.rates_[b]) add_with_corners({a, of_b}, {b, -of_a});
    }
  }

  /// If a' = αa + μb and b' = λb, then a step only scales a + μ/(α - λ) b.
  void add_eigenforms(Term a, Term b) {
    for (const Linear& of_a : hints_.updates_[a]) {
      for (const Linear& of_b : hints_.updates_[b]) {
        const Number gap = of_a.factor_of(a) - of_b.factor_of(b);
        if (!gap.is_zero()) add_with_corners({a, 1}, {b, of_a.factor_of(b) / gap});
      }
    }
  }

  /// The sum, with a threshold wherever both quantities are at a number with which they are
  /// compared.
  void add_with_corners(const Linear::Addend& a, const Linear::Addend& b) {
    add_form({0, {a, b}});
    if (compared_[a.unknown].size() * compared_[b.unknown].size() > most_corners) return;
    for (const Number& of_a : compared_[a.unknown]) {
      for (const Number& of_b : compared_[b.unknown]) {
        add_form({-(a.factor * of_a + b.factor * of_b), {a, b}});
      }
    }
  }

  /// Seeks bounds both ways on the form without its constant, with the form's zero as a threshold.
  void add_form(Linear form) {
    form.tidy();
    if (form.is_constant()) return;
    form.scale(1 / form.content());
    for (int side = 0; side < 2; ++side, form.scale(-1)) {
      Direction::Factors factors;
      for (const auto& [unknown, factor] : form.addends) {
        if (!index_.contains(unknown)) return;
        factors.emplace_back(index_.at(unknown), factor);
      }
      thresholds_[factors].insert({0, -form.constant});
    }
  }

  Comparisons hints_;
  const std::vector<Term>& quantities_;
  std::unordered_map<Term, std::size_t> index_;
  std::map<Direction::Factors, std::set<Number>> thresholds_;
  std::map<Term, std::set<Number>> compared_;  // The numbers with which each quantity is compared.
};

std::vector<Direction> Comparisons::directions(const std::vector<Term>& quantities,
                                               Domain domain) const {
  return Builder(*this, quantities).run(domain);
}

}  // namespace ltlrace
