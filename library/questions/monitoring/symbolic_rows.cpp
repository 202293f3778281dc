#include "library/questions/monitoring/symbolic_rows.h"

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"
#include "engine/system/array_lowering.h"

namespace ltlrace::monitoring {

SymbolicRows::SymbolicRows(TermStore& store, const std::vector<Symbol>& columns,
                           const std::vector<std::vector<Term>>& rows)
    : store_(store), length_(rows.size()) {
  std::vector<Term> ranges;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Sort sort = columns[i].sort();
    for (const std::vector<Term>& row : rows) {
      readings_[store.leaf(columns[i])].push_back({row[i]});
      if (sort.is_enumeration()) ranges.push_back(in_enumeration(store, row[i], sort));
    }
  }
  ranges_ = conjunction(store, ranges);
}

Term SymbolicRows::holds(Term formula, std::size_t row) {
  post_order(
      formula, [&](Term term) { return readings_.contains(term); },
      [&](Term term) {
        std::vector<Reading> readings;
        readings.reserve(length_);
        for (std::size_t at = 0; at < length_; ++at)
          readings.push_back(at > 0 && term.size() == 0 ? readings[0] : read(term, at));
        readings_.emplace(term, std::move(readings));
      });
  return truth_of(readings_.at(formula)[row]);
}

Term SymbolicRows::truth_of(const Reading& reading) const {
  return reading.reach == Reach::Inside ? reading.term
                                        : store_.boolean(reading.reach == Reach::WeakOutside);
}

SymbolicRows::Reading SymbolicRows::read(Term term, std::size_t row) {
  if (term.is(Kind::Bound))
    return {store_.fresh(Role::Bound, term.symbol().name(), numbered(term.sort()))};
  if (term.size() == 0)
    return {witness::literal(store_, witness::literal_value(term).value(), term.sort())};
  std::optional<FixedStep> step = fixed_step_of(term);
  const bool shift = category(term.kind()) == Category::Shift;
  if (shift) {
    step = {term[0], term.is(Kind::Next) || term.is(Kind::WeakNext) ? 1 : -1,
            term.is(Kind::Next) || term.is(Kind::Prev)};
  }
  if (step) {
    const std::vector<Reading>& operand = readings_.at(step->operand);
    const std::size_t target = row + static_cast<std::size_t>(step->distance);
    const Reach outside = step->strong ? Reach::StrongOutside : Reach::WeakOutside;
    const Reading there = target < length_ ? operand[target] : Reading{operand[row].term, outside};
    return shift ? there : Reading{truth_of(there)};
  }
  const bool of_formulas =
      builds_formulas(term.kind()) || (term.is(Kind::Ite) && term.sort().is_bool());
  Reach reach = Reach::Inside;
  std::vector<Term> operands;
  for (const Term child : term.children()) {
    const Reading& operand = readings_.at(child)[row];
    operands.push_back(of_formulas ? truth_of(operand) : operand.term);
    if (!of_formulas) reach = std::max(reach, operand.reach);
  }
  return {combine(term, std::move(operands)), reach};
}

Term SymbolicRows::combine(Term term, std::vector<Term> operands) {
  const Category group = category(term.kind());
  if (term.is(Kind::ConstArray))
    return store_.indexed(Kind::ConstArray, encoded_sort(store_, term.sort()), operands[0]);
  if (term.is(Kind::Select) && term.sort().is_enumeration())
    return clamped_to(store_, refold(store_, term, operands), term.sort());
  if (group == Category::Quantifier) {
    const Kind link = term.is(Kind::Exists) ? Kind::And : Kind::Implies;
    for (std::size_t i = 0; i + 1 < term.size(); ++i) {
      if (!term[i].sort().is_enumeration()) continue;
      const Term range = in_enumeration(store_, operands[i], term[i].sort());
      operands.back() = fold(store_, link, {range, operands.back()});
    }
  }
  const Sort sort = term[0].sort();
  if (group != Category::Comparison || !sort.is_array() || !sort.index().is_enumeration())
    return refold(store_, term, operands);
  // Arrays that differ only outside the enumeration are the same.
  std::vector<Term> entries;
  for (std::int64_t i = 0; i < std::ssize(sort.index().values()); ++i) {
    const auto entry = [&](Term array) {
      const Term element = fold(store_, Kind::Select, {array, store_.numeral(i, Sort::integer())});
      return sort.element().is_enumeration() ? clamped_to(store_, element, sort.element())
                                             : element;
    };
    entries.push_back(equality(store_, entry(operands[0]), entry(operands[1])));
  }
  const Term same = conjunction(store_, entries);
  return term.is(Kind::Equal) ? same : negation(store_, same);
}

}  // namespace ltlrace::monitoring
