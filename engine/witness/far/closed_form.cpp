#include "engine/witness/far/closed_form.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace ltlrace {
namespace {

template <class Value>
Value monomial_at(const ClosedForm::Exponents& monomial, Value product,
                  std::span<const Value> counters) {
  for (std::size_t depth = 0; depth < monomial.size(); ++depth) {
    for (std::uint32_t i = 0; i < monomial[depth]; ++i) product = product * counters[depth];
  }
  return product;
}

}  // namespace

ClosedForm ClosedForm::counter(std::size_t depth) {
  Exponents monomial{};
  monomial.at(depth) = 1;
  ClosedForm form;
  form.add(monomial, 1);
  return form;
}

void ClosedForm::add(const Exponents& monomial, const Number& coefficient) {
  if ((terms_[monomial] += coefficient).is_zero()) terms_.erase(monomial);
}

ClosedForm operator+(ClosedForm a, const ClosedForm& b) {
  for (const auto& [monomial, coefficient] : b.terms_) a.add(monomial, coefficient);
  return a;
}

ClosedForm operator*(const ClosedForm& a, const ClosedForm& b) {
  ClosedForm product;
  for (const auto& [left, factor] : a.terms_) {
    for (const auto& [right, other] : b.terms_) {
      ClosedForm::Exponents monomial{};
      std::ranges::transform(left, right, monomial.begin(), std::plus());
      product.add(monomial, factor * other);
    }
  }
  return product;
}

Number ClosedForm::at_origin() const {
  const auto found = terms_.find({});
  return found == terms_.end() ? Number() : found->second;
}

std::optional<Number> ClosedForm::constant() const {
  return degree() == 0 ? std::optional(at_origin()) : std::nullopt;
}

std::uint32_t ClosedForm::degree() const {
  std::uint32_t most = 0;
  for (const auto& [monomial, coefficient] : terms_) {
    most = std::max(most, std::accumulate(monomial.begin(), monomial.end(), std::uint32_t{0}));
  }
  return most;
}

bool ClosedForm::depends_on(std::size_t depth) const {
  return std::ranges::any_of(terms_, [&](const auto& term) { return term.first[depth] > 0; });
}

Number ClosedForm::at(std::span<const Number> counters) const {
  Number sum;
  for (const auto& [monomial, factor] : terms_) sum += monomial_at(monomial, factor, counters);
  return sum;
}

ClosedForm ClosedForm::composed(std::span<const ClosedForm> counters) const {
  ClosedForm sum;
  for (const auto& [monomial, factor] : terms_) {
    sum = std::move(sum) + monomial_at(monomial, ClosedForm(factor), counters);
  }
  return sum;
}

// By Newton's formula, the form is a sum of products of binomial coefficients, whose factors are
// its finite differences at the origin. Those are sums of its values at the points whose
// coordinates add up to at most its degree, so integers there make it an integer everywhere.
bool ClosedForm::is_integer_valued() const {
  ClosedForm fractions = *this;
  std::erase_if(fractions.terms_, [](const auto& term) { return term.second.is_integer(); });
  std::vector<std::pair<std::vector<Number>, std::uint32_t>> points{{{}, fractions.degree()}};
  for (std::size_t depth = 0; depth < max_loop_nesting; ++depth) {
    const bool occurs = fractions.depends_on(depth);
    for (const auto& [start, left] : std::exchange(points, {})) {
      for (std::uint32_t value = 0; value <= (occurs ? left : 0); ++value) {
        points.emplace_back(start, left - value).first.emplace_back(value);
      }
    }
  }
  return std::ranges::all_of(
      points, [&](const auto& point) { return fractions.at(point.first).is_integer(); });
}

// No counter is negative, so each monomial lies between 0 and its value at the far corner.
std::pair<Number, Number> ClosedForm::range(std::span<const Number> last) const {
  Number low = at_origin();
  Number high = low;
  for (const auto& [monomial, factor] : terms_) {
    if (monomial != Exponents{})
      (factor.sign() < 0 ? low : high) += monomial_at(monomial, factor, last);
  }
  return {low, high};
}

std::string ClosedForm::str(std::span<const std::string> counters) const {
  std::string text;
  for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
    const auto& [monomial, factor] = *term;
    const bool negative = factor.sign() < 0;
    text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
    const Number numerator = factor.abs().numerator();
    std::string product = numerator == 1 && monomial != Exponents{} ? "" : numerator.str();
    for (std::size_t depth = 0; depth < monomial.size(); ++depth) {
      for (std::uint32_t i = 0; i < monomial[depth]; ++i) {
        product += (product.empty() ? "" : " * ") + counters[depth];
      }
    }
    text += product;
    if (!factor.is_integer())
      text += (monomial == Exponents{} ? "/" : " / ") + factor.denominator().str();
  }
  return text.empty() ? "0" : text;
}

}  // namespace ltlrace
