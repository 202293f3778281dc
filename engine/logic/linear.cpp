#include "engine/logic/linear.h"

#include <algorithm>
#include <map>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

/// Weights flow from parents to children, newest term first, so a shared term is opened once.
Linear collect(std::map<Term, Number> weights) {
  Linear form;
  while (!weights.empty()) {
    const auto node = weights.extract(std::prev(weights.end()));
    const Term term = node.key();
    const Number& weight = node.mapped();
    if (term.is(Kind::Numeral)) {
      form.constant += weight * term.number();
    } else if (term.is(Kind::Add) || term.is(Kind::ToReal)) {
      for (Term child : term.children()) weights[child] += weight;
    } else if (term.is(Kind::Subtract) || term.is(Kind::Negate)) {
      if (term.size() == 2) weights[term[0]] += weight;
      weights[term.children().back()] -= weight;
    } else if (term.is(Kind::Multiply) &&
               (term[0].is(Kind::Numeral) || term[1].is(Kind::Numeral))) {
      const std::size_t factor = term[0].is(Kind::Numeral) ? 0 : 1;
      weights[term[1 - factor]] += weight * term[factor].number();
    } else if (!weight.is_zero()) {
      form.addends.push_back({term, weight});
    }
  }
  std::reverse(form.addends.begin(), form.addends.end());
  return form;
}

}  // namespace

bool Linear::over_integers() const {
  return std::ranges::all_of(addends, [](const Addend& a) { return a.unknown.sort().is_int(); });
}

Number Linear::factor_of(Term unknown) const {
  const auto found = std::ranges::find(addends, unknown, &Addend::unknown);
  return found == addends.end() ? Number() : found->factor;
}

void Linear::add(const Linear& other, const Number& factor) {
  if (factor.is_zero()) return;
  const bool plain = factor == 1;
  constant += plain ? other.constant : other.constant * factor;
  if (other.addends.empty()) return;
  const bool ordered = addends.empty() || addends.back().unknown < other.addends.front().unknown;
  for (const Addend& addend : other.addends) {
    addends.push_back({addend.unknown, plain ? addend.factor : addend.factor * factor});
  }
  if (!ordered) tidy();
}

void Linear::scale(const Number& factor) {
  if (factor == 1) return;
  if (factor.is_zero()) addends.clear();
  constant *= factor;
  for (Addend& addend : addends) addend.factor *= factor;
}

void Linear::tidy() {
  std::sort(addends.begin(), addends.end(),
            [](const Addend& a, const Addend& b) { return a.unknown < b.unknown; });
  for (std::size_t i = 1; i < addends.size(); ++i) {
    if (addends[i].unknown == addends[i - 1].unknown) {
      addends[i].factor += std::exchange(addends[i - 1].factor, 0);
    }
  }
  std::erase_if(addends, [](const Addend& addend) { return addend.factor.is_zero(); });
}

Number Linear::content() const {
  Number divisor;
  for (const Addend& addend : addends) divisor = Number::gcd(divisor, addend.factor);
  return divisor.is_zero() ? 1 : divisor;
}

Linear linearize(Term term) { return collect({{term, 1}}); }

Linear difference_of(Term comparison) {
  std::map<Term, Number> weights{{comparison[0], 1}};
  weights[comparison[1]] -= 1;
  return collect(std::move(weights));
}

Term to_term(TermStore& store, const Linear& form, Sort sort) {
  std::vector<Term> parts;
  for (const auto& [unknown, factor] : form.addends) {
    const Term promoted = unknown.sort() == sort ? unknown : store.make(Kind::ToReal, {unknown});
    parts.push_back(factor == 1
                        ? promoted
                        : store.make(Kind::Multiply, {store.numeral(factor, sort), promoted}));
  }
  if (parts.empty() || !form.constant.is_zero())
    parts.push_back(store.numeral(form.constant, sort));
  return parts.size() == 1 ? parts[0] : store.make(Kind::Add, parts);
}

Term compare_to_zero(TermStore& store, Linear form, Kind relation) {
  const Sort sort = form.over_integers() ? Sort::integer() : Sort::real();
  form.scale(1 / form.content());
  if (sort.is_int()) form.scale(form.constant.denominator());
  const Term limit = store.numeral(-std::exchange(form.constant, 0), sort);
  return fold(store, relation, {to_term(store, form, sort), limit});
}

}  // namespace ltlrace
