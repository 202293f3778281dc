#include "engine/certificate/tableau.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/certificate/connectives.h"
#include "engine/error.h"

namespace ltlrace::certificate {
namespace {

/// A bounded operator that reaches farther gets a truth value of which nothing is known.
constexpr std::int64_t widest_window = 256;

/// X, wX, Y and Z are windows of one state. Nothing for a wide one, and for an operator without
/// bounds.
std::optional<TimeWindow> narrow_window(Term formula) {
  if (is_bounded(formula.kind())) {
    return window_of(formula).high <= widest_window ? std::optional(window_of(formula))
                                                    : std::nullopt;
  }
  const auto step = fixed_step_of(formula);
  if (!step) return std::nullopt;
  return TimeWindow{1, 1, {}, step->operand, step->distance < 0, !step->strong};
}

std::int64_t direction_of(Term shift) {
  return shift.is(Kind::Next) || shift.is(Kind::WeakNext) ? 1 : -1;
}

}  // namespace

std::string escaped(const std::string& name) {
  std::string text;
  for (const char c : name) {
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    const bool plain = letter || (c >= '0' && c <= '9' && !text.empty());
    text += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return text.empty() ? "%" : text;
}

Tableau::Tableau(Problem& problem)
    : problem_(problem),
      store_(*problem.store),
      sorts_(problem),
      exists_(add_column({"state.exists", Sort::boolean()})),
      position_(add_column({"state.position", Sort::integer()})) {
  for (Symbol symbol : problem.symbols) {
    if (symbol.role() == Role::Variable)
      column_of_[store_.leaf(symbol)] = add_column({escaped(symbol.name()), symbol.sort()});
  }
  std::size_t count = 0;
  for (Term formula : subterms(problem.formula)) {
    // Only a narrow window can stand between a quantifier and its variable, and it is written out.
    const bool written_out = (is_bounded(formula.kind()) || formula.has(Trait::Bound)) &&
                             is_temporal(formula.kind()) && narrow_window(formula);
    if (!is_temporal(formula.kind()) || written_out) continue;
    if (fixed_step_of(formula) && formula.has(Trait::Bound))
      throw Unsupported("a step of over 256 states holds a quantifier or its variable");
    column_of_[formula] =
        add_column({"formula." + std::to_string(++count), Sort::boolean(), formula});
  }
}

std::size_t Tableau::add_column(Column column) {
  if (!column_named_.emplace(column.name, columns_.size()).second)
    throw Unsupported("two variables have one name");
  columns_.push_back(std::move(column));
  return columns_.size() - 1;
}

Term Tableau::cell(std::size_t column, std::int64_t offset) {
  if (offset < -max_offset || offset > max_offset)
    throw Unsupported("the certificate spans too many states");
  Term& term = cell_at_[{column, offset}];
  if (term) return term;
  term = store_.fresh(Role::Constant, fmt::format("{}@{}", columns_[column].name, offset),
                      sorts_.encoded(columns_[column].sort));
  cells_[term] = {column, offset};
  return term;
}

Term Tableau::cell_named(const std::string& name) {
  const std::size_t mark = std::min(name.find('@'), name.size());
  const auto column = column_named_.find(name.substr(0, mark));
  const auto offset = mark < name.size() ? Number::parse(name.substr(mark + 1)) : std::nullopt;
  if (column == column_named_.end() || !offset || !offset->is_integer() ||
      offset->abs() > max_offset)
    return {};
  const Term found = cell(column->second, offset->to_int64().value_or(0));
  return found.symbol().name() == name ? found : Term();
}

Term Tableau::exists(std::int64_t offset) { return cell(exists_, offset); }

Term Tableau::value(Symbol symbol, std::int64_t offset) {
  return leaf(store_.leaf(symbol), offset);
}

Term Tableau::leaf(Term term, std::int64_t offset) {
  if (term.is(Kind::Variable)) return cell(column_of_.at(term), offset);
  if (term.is(Kind::Element))
    return store_.numeral(static_cast<std::int64_t>(term.index()), Sort::integer());
  return term.symbol() ? store_.leaf(function(term.symbol())) : term;
}

Symbol Tableau::function(Symbol original) {
  Symbol& symbol = renamed_[original];
  if (symbol) return symbol;
  std::string name = escaped(original.name()) + "@";
  bool flexible = problem_.flexible && original.role() == Role::Function;
  for (const Kind division : {Kind::Divide, Kind::IntDivide, Kind::Modulo}) {
    if (original != store_.by_zero(division)) continue;
    name = fmt::format("by.zero.{}", info(division).smtlib);
    flexible = false;
  }
  std::vector<Sort> parameters(flexible ? 1 : 0, Sort::integer());
  for (Sort sort : original.parameters()) parameters.push_back(sorts_.encoded(sort));
  symbol = store_.declare(original.role(), name, sorts_.encoded(original.sort()), parameters);
  result_sorts_[symbol] = original.sort();
  return symbol;
}

std::vector<Symbol> Tableau::rigid_symbols() {
  std::vector<Symbol> symbols = sorts_.symbols();
  for (Symbol symbol : problem_.symbols) {
    if (symbol.role() != Role::Variable) symbols.push_back(function(symbol));
  }
  const std::vector<Term> terms = subterms(problem_.formula);
  for (const Kind division : {Kind::Divide, Kind::IntDivide, Kind::Modulo}) {
    const auto needs = [&](Term term) {
      return term.is(division) && (!term[1].is(Kind::Numeral) || term[1].number().is_zero());
    };
    if (std::ranges::any_of(terms, needs)) symbols.push_back(function(store_.by_zero(division)));
  }
  return symbols;
}

Term Tableau::truth(Term formula, std::int64_t offset) {
  const auto operands = [&](const Place& place) { return operands_of(place); };
  return bottom_up(Place{formula, offset, false}, meanings_, operands,
                   [&](const Place& place, const std::vector<Meaning>& found) {
                     const auto& [term, at, inside] = place;
                     return inside ? in_atom(term, at, found)
                                   : Meaning{of_formula(term, at, found), {}, {}};
                   })
      .value;
}

std::vector<Tableau::Place> Tableau::operands_of(const Place& place) const {
  const auto& [term, offset, inside] = place;
  const Category group = category(term.kind());
  std::vector<Place> operands;
  if (!is_temporal(term.kind())) {
    if (!inside && !builds_formulas(term.kind()) && group != Category::Choice)
      return {{term, offset, true}};
    for (Term child : term.children()) {
      const bool binder = group == Category::Quantifier && operands.size() + 1 < term.size();
      operands.emplace_back(child, offset + (group == Category::Shift ? direction_of(term) : 0),
                            inside || binder);
    }
  } else if (const auto window = narrow_window(term); window && !column_of_.contains(term)) {
    for (std::int64_t step = 0; step <= window->high; ++step) {
      const std::int64_t there = offset + (window->past ? -step : step);
      operands.emplace_back(step < window->low ? store_.boolean(window->universal) : window->goal,
                            there, false);
      operands.emplace_back(window->guard ? window->guard : store_.boolean(true), there, false);
    }
  }
  return operands;
}

/// The outermost shift that leaves the word counts, and nothing below it.
Tableau::Meaning Tableau::in_atom(Term term, std::int64_t offset,
                                  const std::vector<Meaning>& operands) {
  if (category(term.kind()) == Category::Shift) {
    const Term stays = exists(offset + direction_of(term));
    const auto exit = [&](bool own, Term below) {
      return own ? implies(store_, stays, below) : all(store_, {stays, below});
    };
    const bool strong = term.is(Kind::Next) || term.is(Kind::Prev);
    return {operands[0].value, exit(strong, operands[0].strong_exit),
            exit(!strong, operands[0].weak_exit)};
  }
  std::vector<Term> values;
  std::vector<Term> strong;
  std::vector<Term> weak;
  for (const Meaning& operand : operands) {
    values.push_back(operand.value);
    strong.push_back(operand.strong_exit);
    weak.push_back(operand.weak_exit);
  }
  return {operation(term, offset, std::move(values)), any(store_, strong), any(store_, weak)};
}

Term Tableau::operation(Term term, std::int64_t offset, std::vector<Term> operands) {
  const Kind kind = term.kind();
  if (operands.empty()) return leaf(term, offset);
  if (kind == Kind::And || kind == Kind::Or) return connect(store_, kind, operands);
  if (kind == Kind::Implies) return implies(store_, operands[0], operands[1]);
  if (kind == Kind::Apply) {
    if (problem_.flexible) operands.insert(operands.begin(), position(offset));
    return store_.apply(function(term.symbol()), operands);
  }
  if (category(kind) == Category::Quantifier) {
    std::vector<Term> ranges;
    for (std::size_t i = 0; i + 1 < term.size(); ++i)
      ranges.push_back(sorts_.in_range(operands[i], term[i].sort()));
    Term& body = operands.back();
    body = kind == Kind::Exists ? all(store_, {all(store_, ranges), body})
                                : implies(store_, all(store_, ranges), body);
  }
  if (kind == Kind::ConstArray) return constant_array(term.sort(), operands[0]);
  const Term result = refold(store_, term, operands);
  if (kind != Kind::Divide && kind != Kind::IntDivide && kind != Kind::Modulo) return result;
  const Term by_zero = equality(store_, operands[1], store_.numeral(0, operands[1].sort()));
  return fold(
      store_, Kind::Ite,
      {by_zero, store_.apply(function(store_.by_zero(kind)), {operands.data(), 1}), result});
}

Term Tableau::of_formula(Term formula, std::int64_t offset, const std::vector<Meaning>& operands) {
  if (!builds_formulas(formula.kind()) && !formula.is(Kind::Ite)) {
    const Meaning& atom = operands[0];
    return all(store_,
               {negation(store_, atom.strong_exit), any(store_, {atom.weak_exit, atom.value})});
  }
  std::vector<Term> values(operands.size());
  std::ranges::transform(operands, values.begin(), &Meaning::value);
  if (!is_temporal(formula.kind())) return operation(formula, offset, std::move(values));
  if (column_of_.contains(formula)) return cell(column_of_.at(formula), offset);
  if (values.empty())
    throw Unsupported("the proof speaks of a formula that the problem does not hold");
  return over_window(formula, offset, values);
}

/// The operands are the goal and the guard at each step. `G[a,b] p` is `!F[a,b] !p`.
Term Tableau::over_window(Term formula, std::int64_t offset, std::span<const Term> operands) {
  const TimeWindow window = narrow_window(formula).value();
  const auto oriented = [&](Term term) { return window.universal ? negation(store_, term) : term; };
  Term later = store_.boolean(false);
  for (std::int64_t step = window.high; step >= 0;
       --step, operands = operands.first(operands.size() - 2)) {
    const Term goes_on = all(
        store_, {operands.back(), exists(offset + (window.past ? -step - 1 : step + 1)), later});
    later = any(store_, {oriented(operands[operands.size() - 2]), goes_on});
  }
  return oriented(later);
}

/// What a subformula with a constant of its own says, by its operands and by itself one state on.
Term Tableau::expansion(Term formula, std::int64_t offset) {
  const std::int64_t there = offset + (category(formula.kind()) == Category::Past ? -1 : 1);
  const auto is = [&](auto... kinds) { return (formula.is(kinds) || ...); };
  const bool strong = is(Kind::Tomorrow, Kind::Yesterday, Kind::Eventually, Kind::Until,
                         Kind::StrongRelease, Kind::Once, Kind::Since);
  const Term then = truth(fixed_step_of(formula) ? formula[0] : formula, there);
  const Term step =
      strong ? all(store_, {exists(there), then}) : implies(store_, exists(there), then);
  if (fixed_step_of(formula)) return step;
  const Term goal = truth(formula.children().back(), offset);
  const bool dual =
      is(Kind::Always, Kind::Release, Kind::StrongRelease, Kind::Historically, Kind::Triggered);
  const Term guard = formula.size() == 2 ? truth(formula[0], offset) : store_.boolean(!dual);
  return dual ? all(store_, {goal, any(store_, {guard, step})})
              : any(store_, {goal, all(store_, {guard, step})});
}

Term Tableau::shifted(Term term, std::int64_t distance) {
  TermMap memo;
  return transform(term, memo, [&](Term part, std::span<const Term> children) {
    if (!is_cell(part)) return store_.rebuild(part, children);
    const auto [column, offset] = cells_.at(part);
    return cell(column, offset + distance);
  });
}

// Subformulas are expanded only at the offsets that the query itself speaks of, or between them.
std::vector<Term> Tableau::facts(Term query) {
  std::int64_t first = 0;
  std::int64_t last = 0;
  for (Term term : subterms(query)) {
    if (!is_cell(term)) continue;
    const auto [column, offset] = cells_.at(term);
    if (column != exists_) first = std::min(first, offset);
    last = std::max(last, column == exists_ ? offset - 1 : offset);
  }
  std::vector<Term> found{query, exists(0)};
  std::unordered_set<Term> seen;
  const auto visit = [&](Term term) {
    seen.insert(term);
    if (term.symbol() && result_sorts_.contains(term.symbol()) && !term.has(Trait::Bound)) {
      found.push_back(sorts_.in_range(term, result_sorts_.at(term.symbol())));
    }
    if (term.is(Kind::Apply)) found.push_back(sorts_.definition(term));
    if (!is_cell(term)) return;
    const auto [column, offset] = cells_.at(term);
    const std::int64_t nearer = offset + (offset < 0 ? 1 : -1);
    found.push_back(sorts_.in_range(term, columns_[column].sort));
    if (column == exists_ && offset != 0) found.push_back(implies(store_, term, exists(nearer)));
    if (column == position_) {
      const Term here =
          fold(store_, Kind::Add, {position(0), store_.numeral(offset, Sort::integer())});
      const Term zero = store_.numeral(0, Sort::integer());
      found.push_back(offset != 0 ? equality(store_, term, here)
                                  : any(store_, {exists(-1), equality(store_, term, zero)}));
    }
    const Term formula = columns_[column].formula;
    if (!formula || is_bounded(formula.kind()) || offset < first || offset > last) return;
    found.push_back(
        implies(store_, exists(offset), equality(store_, term, expansion(formula, offset))));
  };
  for (std::size_t walked = 0; walked < found.size();)
    post_order(
        found[walked++], [&](Term t) { return seen.contains(t); }, visit);
  found.erase(found.begin());
  std::erase(found, store_.boolean(true));
  return found;
}

}  // namespace ltlrace::certificate
