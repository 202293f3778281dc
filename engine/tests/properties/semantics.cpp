#include "engine/tests/properties/semantics.h"

#include <algorithm>
#include <functional>
#include <set>

#include "engine/logic/simplify.h"
#include "engine/tests/properties/bit_semantics.h"
#include "engine/witness/evaluator.h"

namespace ltlrace::test {
namespace {

using witness::size_of;

/// A quantifier over more values counts as one over numbers.
constexpr std::size_t most_instances = 256;

/// With each quantifier written out. Null if one ranges over numbers.
Term without_quantifiers(TermStore& store, const Witness& trace, Term root) {
  bool finite = true;
  TermMap memo;
  const auto rebuild = [&](Term term, auto children) { return store.rebuild(term, children); };
  const Term result = transform(root, memo, [&](Term term, std::span<const Term> children) {
    if (category(term.kind()) != Category::Quantifier) return rebuild(term, children);
    Term body = children.back();
    for (Term bound : children.first(children.size() - 1)) {
      auto size = size_of(bound.sort(), trace);
      if (size > most_instances) size.reset();
      finite &= size.has_value();
      std::vector<Term> cases{store.boolean(term.is(Kind::Forall))};
      for (std::size_t i = 0; i < size.value_or(1); ++i) {
        TermMap instance{{bound, value_term(store, static_cast<std::int64_t>(i), bound.sort())}};
        cases.push_back(transform(body, instance, rebuild));
      }
      body = store.make(term.is(Kind::Forall) ? Kind::And : Kind::Or, cases);
    }
    return body;
  });
  return finite ? result : Term();
}

/// A term in one state.
struct Cell {
  Value value;
  bool strong_exit = false;
  bool weak_exit = false;

  bool holds() const { return !strong_exit && (weak_exit || value == 1); }
};

class Table {
 public:
  Table(const Problem& problem, const Witness& trace)
      : problem_(problem), trace_(trace), functions_(problem, trace), size_(trace.length) {}

  std::vector<bool> truth(Term formula) {
    for (Term term : subterms(formula)) {
      for (std::size_t i = 0; i < size_; ++i) {
        const bool is_atom = category(term.kind()) < Category::Connective && !term.is(Kind::Ite);
        const Cell& cell =
            cells_[term].emplace_back(term.has(Trait::Temporal) ? Cell() : term_at(term, i));
        if (term.sort().is_bool())
          truths_[term].push_back(is_atom ? cell.holds() : formula_at(term, i));
      }
    }
    return truths_.at(formula);
  }

 private:
  Cell term_at(Term term, std::size_t i) {
    switch (term.kind()) {
      case Kind::Next: return i + 1 < size_ ? cells_.at(term[0])[i + 1] : Cell{0, true, false};
      case Kind::WeakNext: return i + 1 < size_ ? cells_.at(term[0])[i + 1] : Cell{0, false, true};
      case Kind::Prev: return i > 0 ? cells_.at(term[0])[i - 1] : Cell{0, true, false};
      case Kind::WeakPrev: return i > 0 ? cells_.at(term[0])[i - 1] : Cell{0, false, true};
      default: break;
    }
    Cell cell;
    std::vector<Value> operands;
    for (Term child : term.children()) {
      const Cell& operand = cells_.at(child)[i];
      operands.push_back(operand.value);
      cell.strong_exit |= operand.strong_exit;
      cell.weak_exit |= operand.weak_exit;
    }
    cell.value = value(term, i, operands);
    return cell;
  }

  /// At each index that either lists, and at the first that neither does, if there is one.
  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  bool same(const Value& a, const Value& b, Sort sort) const {
    if (!sort.is_array()) return a.number() == b.number();
    std::set<Value> indices;
    for (const Value* array : {&a, &b}) {
      for (const auto& entry : array->exceptions()) indices.insert(entry.first);
    }
    std::int64_t other = 0;
    while (indices.contains(other)) ++other;
    if (size_of(sort.index(), trace_) != static_cast<std::size_t>(other)) indices.insert(other);
    bool all = true;
    for (const Value& index : indices) all &= same(a.at(index), b.at(index), sort.element());
    return all;
  }

  Value value(Term term, std::size_t i, const std::vector<Value>& v) {
    switch (term.kind()) {
      case Kind::Variable: return trace_.variables.at(term.symbol())[i];
      case Kind::Constant: return trace_.constants.at(term.symbol());
      case Kind::Ite: return v[0] == 1 ? v[1] : v[2];
      case Kind::Select: return v[0].at(v[1]);
      case Kind::Store: return v[0].with(v[1], v[2]);
      case Kind::ConstArray: return Value::array(v[0]);
      case Kind::Iff:
      case Kind::Equal: return same(v[0], v[1], term[0].sort());
      case Kind::Distinct: return !same(v[0], v[1], term[0].sort());
      case LTLRACE_BIT_KINDS: return bits_by_definition(term, v[0].number(), v.back().number());
      default: break;
    }
    std::vector<Number> numbers(v.size());
    std::ranges::transform(v, numbers.begin(), &Value::number);
    return number(term, i, std::move(numbers));
  }

  Number number(Term term, std::size_t i, std::vector<Number> v) {
    if (witness::is_division(term.kind()) && v[1] == 0) {
      return functions_.call(problem_.store->by_zero(term.kind()), {v[0]}).number();
    }
    switch (term.kind()) {
      case Kind::Apply:
        if (problem_.flexible) v.insert(v.begin(), static_cast<std::int64_t>(i));
        return functions_.call(term.symbol(), {v.begin(), v.end()}).number();
      case Kind::Negate: return Number(0) - v[0];
      case Kind::Add:
        for (std::size_t k = 1; k < v.size(); ++k) v[0] += v[k];
        return v[0];
      case Kind::Subtract: return v[0] - v[1];
      case Kind::Multiply: return v[0] * v[1];
      case Kind::Divide: return v[0] / v[1];
      case Kind::IntDivide: return (v[0] / v[1].abs()).floor() * v[1].sign();
      case Kind::Modulo: return v[0] - (v[0] / v[1].abs()).floor() * v[1].abs();
      case Kind::ToInt: return v[0].floor();
      case Kind::ToReal: return v[0];
      case Kind::Not: return v[0] == 0;
      case Kind::And: return std::ranges::count(v, Number(0)) == 0;
      case Kind::Or: return std::ranges::count(v, Number(1)) > 0;
      case Kind::Implies: return v[0] == 0 || v[1] == 1;
      case Kind::Less: return v[0] < v[1];
      case Kind::LessEqual: return v[0] <= v[1];
      case Kind::Greater: return v[0] > v[1];
      case Kind::GreaterEqual: return v[0] >= v[1];
      default: return witness::literal_value(term).value().number();
    }
  }

  bool holds(Term formula, std::size_t i) const { return truths_.at(formula)[i]; }

  /// Whether `b` is `wanted` in some state from `i` on, and `a`, if any, is so in all before it.
  bool until(Term a, Term b, bool wanted, std::size_t i, bool backwards = false) const {
    for (; i < size_; backwards ? --i : ++i) {
      if (holds(b, i) == wanted) return true;
      if (a && holds(a, i) != wanted) return false;
    }
    return false;
  }

  /// The same for a bounded operator, whose goal counts only within its bounds.
  bool within(Term formula, bool wanted, std::size_t i, bool backwards = false) const {
    for (Number steps; i < size_ && steps <= formula[1].number();
         backwards ? --i : ++i, steps += 1) {
      if (steps >= formula[0].number() && holds(formula.children().back(), i) == wanted)
        return true;
      if (formula.size() == 4 && !holds(formula[2], i)) return false;
    }
    return false;
  }

  bool formula_at(Term formula, std::size_t i) const {
    const Term a = formula.children().front();
    const Term b = formula.children().back();
    const auto now = [&](Term operand) { return holds(operand, i); };
    switch (formula.kind()) {
      case Kind::Not: return !now(a);
      case Kind::And: return std::ranges::all_of(formula.children(), now);
      case Kind::Or: return std::ranges::any_of(formula.children(), now);
      case Kind::Implies: return !now(a) || now(b);
      case Kind::Iff: return now(a) == now(b);
      case Kind::Ite: return now(a) ? now(formula[1]) : now(b);
      case Kind::BoundedEventually:
      case Kind::BoundedUntil: return within(formula, true, i);
      case Kind::BoundedAlways: return !within(formula, false, i);
      case Kind::BoundedOnce:
      case Kind::BoundedSince: return within(formula, true, i, true);
      case Kind::BoundedHistorically: return !within(formula, false, i, true);
      case Kind::Tomorrow: return i + 1 < size_ && holds(a, i + 1);
      case Kind::WeakTomorrow: return i + 1 == size_ || holds(a, i + 1);
      case Kind::Eventually: return until({}, a, true, i);
      case Kind::Always: return !until({}, a, false, i);
      case Kind::Until: return until(a, b, true, i);
      case Kind::Release: return !until(a, b, false, i);
      case Kind::WeakUntil: return until(a, b, true, i) || !until({}, a, false, i);
      case Kind::StrongRelease: return !until(a, b, false, i) && until({}, a, true, i);
      case Kind::Yesterday: return i > 0 && holds(a, i - 1);
      case Kind::WeakYesterday: return i == 0 || holds(a, i - 1);
      case Kind::Once: return until({}, a, true, i, true);
      case Kind::Historically: return !until({}, a, false, i, true);
      case Kind::Since: return until(a, b, true, i, true);
      default: return !until(a, b, false, i, true);
    }
  }

  const Problem& problem_;
  const Witness& trace_;
  witness::Structure functions_;
  std::size_t size_;
  std::map<Term, std::vector<Cell>> cells_;   // As a part of an atom.
  std::map<Term, std::vector<bool>> truths_;  // As a formula.
};

/// A trace with a hole for each value, and the few values that each hole may take.
class Frame {
 public:
  Frame(const Problem& problem, std::size_t length, std::size_t elements) {
    trace_.length = length;
    for (Sort sort : problem.sorts) {
      if (sort.kind() == SortKind::Uninterpreted) trace_.domains[sort] = elements;
    }
    for (Symbol symbol : problem.symbols) {
      if (symbol.role() == Role::Function) tabulate(problem, symbol);
      if (symbol.role() == Role::Constant) add_hole(trace_.constants[symbol], symbol.sort());
      if (symbol.role() != Role::Variable) continue;
      trace_.variables[symbol].resize(length);
      for (Value& value : trace_.variables[symbol]) add_hole(value, symbol.sort());
    }
    for (Term term : subterms(problem.formula)) {
      const bool safe = !witness::is_division(term.kind()) ||
                        (term[1].is(Kind::Numeral) && term[1].number() != 0);
      if (!safe) tabulate(problem, problem.store->by_zero(term.kind()));
    }
  }

  /// How many traces there are, or `limit` if there are more.
  std::size_t count(std::size_t limit) const {
    std::size_t product = 1;
    for (const Hole& hole : holes_) product = std::min(limit, product * hole.values.size());
    return product;
  }

  const Witness& nth(std::size_t digits) {
    for (Hole& hole : holes_) {
      *hole.place = hole.values[digits % hole.values.size()];
      digits /= hole.values.size();
    }
    return trace_;
  }

  const Witness& sample(Dice& dice) {
    for (Hole& hole : holes_) *hole.place = hole.values[dice.roll(hole.values.size())];
    return trace_;
  }

 private:
  struct Hole {
    Value* place;
    std::vector<Value> values;
  };

  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  std::vector<Value> values_of(Sort sort) const {
    if (sort.is_array()) {
      const std::vector<Value> indices = values_of(sort.index());
      const std::vector<Value> elements = values_of(sort.element());
      const Value low = Value::array(elements.front());
      const Value once = low.with(indices.front(), elements.back());
      // Over two indices, the last two are one array.
      return {low, once, low.with(indices.back(), elements[elements.size() / 2]),
              once.with(indices.back(), elements.back()), Value::array(elements.back())};
    }
    if (sort.is_bits() && sort.width() > 3) {
      const Number half = Number::power(2, sort.width() - 1);
      return {0, 1, half - 1, half, half * 2 - 1};
    }
    if (sort.is_int()) return {0, 1, 2, -1};
    if (sort.is_real()) return {0, 1, Number(1) / 2, -1};
    std::vector<Value> values;
    while (values.size() < size_of(sort, trace_)) values.emplace_back(std::ssize(values));
    return values;
  }

  void add_hole(Value& place, Sort sort) { holes_.push_back({&place, values_of(sort)}); }

  void tabulate(const Problem& problem, Symbol function) {
    if (trace_.functions.contains(function)) return;
    std::vector<std::vector<Value>> rows(1);
    for (Sort sort : witness::argument_sorts(problem, function)) {
      for (const std::vector<Value>& row : std::exchange(rows, {})) {
        for (const Value& value : values_of(sort)) rows.emplace_back(row).push_back(value);
      }
    }
    for (const auto& row : rows) add_hole(trace_.functions[function].table[row], function.sort());
  }

  Witness trace_;
  std::vector<Hole> holes_;
};

/// By the engine's evaluator, for speed. Another property holds that one to the definition.
bool satisfies(Problem& problem, const Witness& trace) {
  const SentenceOracle none;
  witness::Structure structure(problem, trace);
  return witness::Evaluator(problem, structure, none).evaluate(problem.formula, 0) ==
         witness::Truth::True;
}

/// That `leaf` has this value. For a number, two bounds say so too, and leave no room for error.
Term pin(TermStore& store, Term leaf, const Value& value, Dice& dice) {
  if (leaf.sort().is_array())
    return store.make(Kind::Equal, {leaf, value_term(store, value, leaf.sort())});
  const auto near = [&](int offset) {
    return value_term(store, value.number() + offset, leaf.sort());
  };
  if (!leaf.sort().is_numeric() || dice.roll(2) == 0)
    return store.make(Kind::Equal, {leaf, near(0)});
  const int gap = leaf.sort().is_int() && dice.roll(2) == 0 ? 1 : 0;
  const Kind below = gap == 1 ? Kind::Less : Kind::LessEqual;
  return store.make(Kind::And,
                    {store.make(below, {near(-gap), leaf}), store.make(below, {leaf, near(gap)})});
}

}  // namespace

std::optional<std::vector<bool>> truth_by_definition(const Problem& problem, const Witness& trace,
                                                     Term formula) {
  if (formula.has(Trait::Quantifier)) formula = without_quantifiers(*problem.store, trace, formula);
  if (!formula) return std::nullopt;
  return Table(problem, trace).truth(formula);
}

Witness random_trace(const Problem& problem, std::size_t length, Dice& dice) {
  return Frame(problem, length, 1 + dice.roll(3)).sample(dice);
}

std::optional<Witness> brute_force(Problem& problem, std::size_t max_length, Dice& dice) {
  constexpr std::size_t most = 256;
  constexpr std::size_t sample = 48;
  for (std::size_t length = 1; length <= max_length; ++length) {
    Frame frame(problem, length, 2);
    const std::size_t count = frame.count(most + 1);
    for (std::size_t i = 0; i < (count > most ? sample : count); ++i) {
      const Witness& trace = count > most ? frame.sample(dice) : frame.nth(i);
      if (satisfies(problem, trace)) return trace;
    }
  }
  return std::nullopt;
}

Term describe(const Problem& problem, const Witness& trace, Dice& dice) {
  TermStore& store = *problem.store;
  Term rest = store.make(Kind::WeakTomorrow, {store.boolean(false)});
  for (std::size_t state = trace.length; state-- > 0;) {
    std::vector<Term> parts{rest, store.boolean(true)};
    for (Symbol symbol : problem.symbols) {
      if (symbol.role() == Role::Function || symbol.sort().mentions(SortKind::Uninterpreted))
        continue;
      const Value& value = symbol.role() == Role::Constant ? trace.constants.at(symbol)
                                                           : trace.variables.at(symbol)[state];
      parts.push_back(pin(store, store.leaf(symbol), value, dice));
    }
    rest = store.make(Kind::And, parts);
    if (state > 0) rest = store.make(Kind::Tomorrow, {rest});
  }
  return rest;
}

}  // namespace ltlrace::test
