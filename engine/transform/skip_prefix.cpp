// Where the formula spells its first states out, as `a & X(b & X(c & ...))` does, every run passes
// them. They are executed symbolically, and what they leave behind becomes the initial condition. A
// proof then need not tell the states of the prefix apart.
#include <algorithm>

#include "engine/logic/linear.h"
#include "engine/logic/partial_evaluation.h"
#include "engine/logic/simplify.h"
#include "engine/transform/pass.h"

namespace ltlrace {
namespace {

/// Nearly every formula forces one step, which no prover minds.
constexpr std::size_t shortest_prefix = 2;
/// Each value of the prefix that stays open becomes an output.
constexpr std::size_t most_open_values = 1000;
constexpr std::size_t most_propagation_rounds = 16;

bool is_flexible_leaf(Term term) { return term.is(Kind::Variable) || term.is(Kind::Next); }

/// The leaf to which a literal gives one value, and that value.
std::optional<std::pair<Term, Term>> forced_value(TermStore& store, Term literal) {
  const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
  if (is_flexible_leaf(atom)) return std::pair(atom, store.boolean(atom == literal));
  if (!literal.is(Kind::Equal) || !literal[0].sort().is_numeric()) return std::nullopt;
  const Linear zero = difference_of(literal);
  if (zero.addends.size() != 1 || !is_flexible_leaf(zero.addends[0].unknown)) return std::nullopt;
  const auto& [leaf, factor] = zero.addends[0];
  const Number value = -zero.constant / factor;
  if (leaf.sort().is_int() && !value.is_integer()) return std::nullopt;
  return std::pair(leaf, store.numeral(value, leaf.sort()));
}

class PrefixExecution {
 public:
  PrefixExecution(TermStore& store, const TransitionSystem& system)
      : store_(store), system_(system), pending_{system.initial} {
    for (const Request& request : system.requests)
      requests_.emplace(next(request.variable), &request);
    asked_.push_back(system.requests[0].body);
  }

  /// Executes a state, if it must make a request that no earlier one had to, and has a successor.
  bool step() {
    std::vector<Term> constraints = system_.always;
    constraints.insert(constraints.end(), asked_.begin(), asked_.end());
    constraints.insert(constraints.end(), pending_.begin(), pending_.end());
    TermMap values = known_;
    const Term rest = propagate(conjunction(store_, constraints), values,
                                [&](Term leaf) { return !earlier_.contains(leaf); });
    const auto is_new = [&](const auto& entry) {
      return requests_.contains(entry.first) && !made_.contains(entry.first);
    };
    if (rest.is(Kind::False) || !values.contains(system_.more) ||
        values.at(system_.more).is(Kind::False) || std::ranges::none_of(values, is_new))
      return false;
    advance(rest, values);
    return true;
  }

  std::size_t states() const { return rows_.size(); }

  /// Lets the system start after the states that were executed, unless they leave too much open.
  BackTranslation apply(TransitionSystem& system) {
    std::vector<Term> parts = std::move(settled_);
    parts.insert(parts.end(), pending_.begin(), pending_.end());
    for (const auto& [variable, value] : std::map(known_.begin(), known_.end()))
      parts.push_back(equality(store_, variable, value));
    TermMap values;
    const Term initial = propagate(conjunction(store_, parts), values,
                                   [&](Term leaf) { return earlier_.contains(leaf); });
    const Term asked = PartialEvaluator(store_, values)(conjunction(store_, asked_));
    std::vector<Symbol> open;
    for (Term term : subterms(initial)) {
      if (earlier_.contains(term)) open.push_back(term.symbol());
    }
    if (initial.is(Kind::False) || open.size() > most_open_values) return {};
    for (Row& row : rows_) {
      for (auto& [output, term] : row) term = values.contains(term) ? values.at(term) : term;
    }
    system.initial = initial;
    system.requests[0].body = asked;
    const std::vector<Symbol> outputs = system.outputs;
    system.outputs.insert(system.outputs.end(), open.begin(), open.end());
    return {.witness = [rows = std::move(rows_), outputs, open](Witness& witness) {
      prepend(witness, rows.size(), columns_of(rows, outputs, witness));
      for (Symbol variable : open) witness.variables.erase(variable);
    }};
  }

 private:
  /// For some outputs, a value or one of `earlier_`. The others may have any value.
  using Row = std::map<Symbol, Term>;

  static std::map<Symbol, std::vector<Value>> columns_of(const std::vector<Row>& rows,
                                                         const std::vector<Symbol>& outputs,
                                                         const Witness& later) {
    const auto value_of = [&](Term term) -> Value {
      if (is_value(term)) return numeric_value(term);
      const auto column = later.variables.find(term.symbol());
      return column == later.variables.end() || column->second.empty() ? Value()
                                                                       : column->second[0];
    };
    std::map<Symbol, std::vector<Value>> columns;
    for (Symbol output : outputs) {
      if (output.role() != Role::Variable) continue;
      for (const Row& row : rows)
        columns[output].push_back(row.contains(output) ? value_of(row.at(output)) : Value());
    }
    return columns;
  }

  Term next(Term variable) { return store_.make(Kind::Next, {variable}); }

  /// Unit propagation: moves the values that the formula forces on eligible leaves into `values`.
  Term propagate(Term formula, TermMap& values, const std::function<bool(Term)>& eligible) {
    for (std::size_t round = 0, before = 0; round == 0 || values.size() > before; ++round) {
      before = values.size();
      formula = PartialEvaluator(store_, values)(formula);
      if (round == most_propagation_rounds) break;
      for (Term part : operands(formula, Kind::And)) {
        const auto forced = forced_value(store_, part);
        if (!forced || !eligible(forced->first)) continue;
        values.insert(*forced);
        const auto request = requests_.find(forced->first);
        if (request == requests_.end() || !request->second->strong) continue;
        // A strong request needs a next state.
        if (values.emplace(system_.more, store_.boolean(true)).first->second.is(Kind::False))
          return store_.boolean(false);
      }
    }
    return formula;
  }

  Term earlier(Term variable) {
    return *earlier_.insert(store_.fresh(Role::Variable, variable.symbol().name(), variable.sort()))
                .first;
  }

  /// Makes the next state the current one.
  void advance(Term rest, const TermMap& values) {
    asked_.clear();
    known_.clear();
    pending_.clear();
    TermMap renamed = values;
    // Only `rest` could ask for any other request, so that one is best not made.
    for (const auto& [leaf, value] : std::map(values.begin(), values.end())) {
      if (requests_.contains(leaf)) {
        made_.insert(leaf);
        asked_.push_back(requests_.at(leaf)->body);
      } else if (leaf.is(Kind::Next)) {
        known_.emplace(leaf[0], value);
      }
    }
    for (Term leaf : subterms(rest)) {
      if (!is_flexible_leaf(leaf) || earlier_.contains(leaf)) continue;
      const bool is_request = requests_.contains(leaf);
      const Term name = !leaf.is(Kind::Next) ? earlier(leaf)
                        : is_request         ? earlier(leaf[0])
                                             : leaf[0];
      if (is_request) asked_.push_back(implication(store_, name, requests_.at(leaf)->body));
      renamed.emplace(leaf, name);
    }
    PartialEvaluator rename(store_, renamed);
    for (Term part : operands(rest, Kind::And))
      (part.has(Trait::Shift) ? pending_ : settled_).push_back(rename(part));
    Row& row = rows_.emplace_back();
    for (Symbol output : system_.outputs) {
      if (output.role() != Role::Variable) continue;
      const auto found = renamed.find(store_.leaf(output));
      if (found != renamed.end()) row.insert({output, found->second});
    }
  }

  TermStore& store_;
  const TransitionSystem& system_;
  std::unordered_map<Term, const Request*> requests_;  // By the Next that makes each.
  std::unordered_set<Term> made_;
  /// The variables that stand for open values in the states that were executed.
  std::unordered_set<Term> earlier_;
  std::vector<Row> rows_;
  // What those states say of themselves alone, and of the current one.
  std::vector<Term> settled_;
  std::vector<Term> pending_;
  TermMap known_;
  std::vector<Term> asked_;
};

}  // namespace

BackTranslation skip_prefix(TermStore& store, TransitionSystem& system) {
  if (system.requests.size() <= shortest_prefix || system.data.empty()) return {};
  PrefixExecution prefix(store, system);
  while (prefix.step()) {
  }
  return prefix.states() < shortest_prefix ? BackTranslation() : prefix.apply(system);
}

}  // namespace ltlrace
