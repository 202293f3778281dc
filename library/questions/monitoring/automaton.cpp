// The hidden variables are mostly requests and history variables. Their sets are then finitely
// many, so this is the subset construction, made on demand, with the truth values of the atoms for
// letters.
#include "library/questions/monitoring/automaton.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "library/questions/soundness/data_space.h"

namespace ltlrace::monitoring {
namespace {

/// A long delay is otherwise encoded by a function, which projection does not take.
constexpr std::int64_t longest_expanded_delay = 1'000;

BuiltSystem arithmetic_system(conformance::Queries& queries, Problem& problem, Term formula) {
  for (const std::int64_t most : {max_expanded_bound, longest_expanded_delay}) {
    problem.most_expanded = most;
    BuiltSystem built = build_system(problem, formula, true);
    bool applies_function = false;
    map_constraints(built.system, [&](Term part) {
      const Term plain = without_quantifiers(queries, part);
      applies_function |= plain.has(Trait::Application);
      return plain;
    });
    collect_variables(built.system);
    // A divisor that may be zero counts as a function, but the quotient is now 0 there.
    built.system.features.functions = applies_function;
    if (!applies_function) return built;
  }
  throw Unsupported("a monitor cannot follow a window that starts over 1,000 rows away; check can");
}

}  // namespace

Automaton::Automaton(conformance::Queries& queries, Problem& problem, Term formula,
                     const std::vector<Symbol>& columns, Seconds limit)
    : queries_(queries), store_(queries.store()) {
  const BuiltSystem built = arithmetic_system(queries, problem, formula);
  system_ = as_reachability(store_, built.system);
  for (const Symbol column : columns) {
    const auto entry =
        std::ranges::find(built.signature.entries, column, &Signature::Entry::original);
    add_known(entry == built.signature.entries.end()
                  ? store_.fresh(Role::Variable, column.name(), numbered(column.sort()))
                  : system_.outputs.at(entry->encoded));
  }
  std::vector<Term> variables = known_;
  variables.insert(variables.end(), system_.state.begin(), system_.state.end());
  TermMap renaming;
  for (const Term variable : variables) {
    if (primed_.contains(variable)) continue;
    const Term copy = store_.fresh(Role::Variable, variable.symbol().name() + "'", variable.sort());
    primed_.emplace(variable, copy);
    unpriming_.emplace(copy, variable);
    renaming.emplace(store_.make(Kind::Next, {variable}), copy);
  }
  system_.step = substitute(store_, system_.step, renaming);
  find_registers(built.origins);

  ahead_ = {known_, {}, system_.step, system_.last};
  std::vector<Term> hidden;
  TermMap priming;
  for (const Term variable : system_.state) {
    if (slots_.contains(variable)) continue;
    ahead_.state.push_back(variable);
    hidden.push_back(priming[variable] = primed_.at(variable));
  }
  for (const Term variable : ahead_.state) ahead_.next.push_back(primed_.at(variable));
  look_ahead_ = std::make_unique<LookAhead>(queries, ahead_, known_.size(), limit);

  // Fewer requests, and more history, never make a run harder to finish.
  std::vector<Term> preferred;
  for (const Request& request : built.system.requests) {
    if (priming.contains(request.variable))
      preferred.push_back(negation(store_, priming.at(request.variable)));
  }
  for (const Term variable : built.system.history) {
    if (priming.contains(variable)) preferred.push_back(priming.at(variable));
  }
  projector_ = std::make_unique<Projector>(queries, hidden, preferred);

  system_.initial = substitute(store_, system_.initial, priming);
  in_initial_ = KnownParts({system_.initial}, slots_);
  in_last_ = KnownParts({system_.last}, slots_);
  logs::Slots both = slots_;
  for (const Term variable : known_) both.emplace(primed_.at(variable), both.size());
  in_step_ = KnownParts({system_.step}, both);
}

void Automaton::add_known(Term variable) {
  slots_.emplace(variable, known_.size());
  known_.push_back(variable);
}

// The first value of a variable that carries an earlier row's is never read.
void Automaton::find_registers(const Origins& origins) {
  std::unordered_map<Term, Value> first;
  for (const auto& [link, origin] : origins.shifted) {
    if (origin.second < 0) first.emplace(link, Value());
  }
  const auto equations = [](Term formula) {
    std::vector<std::pair<Term, Term>> found;
    for (const Term part : operands(formula, Kind::And)) {
      if (part.is(Kind::Equal)) found.insert(found.end(), {{part[0], part[1]}, {part[1], part[0]}});
    }
    return found;
  };
  for (const auto& [variable, value] : equations(system_.initial)) {
    if (value.is(Kind::Numeral)) first[variable] = value.number();
  }
  std::vector<Term> next;
  for (std::size_t count = SIZE_MAX; std::exchange(count, next.size()) != next.size();) {
    for (const auto& [copy, value] : equations(system_.step)) {
      const Term variable =
          copy.is(Kind::Variable) && unpriming_.contains(copy) ? unpriming_.at(copy) : Term();
      const auto is_given = [&](Term leaf) { return leaf == variable || slots_.contains(leaf); };
      if (!variable || slots_.contains(variable) || !first.contains(variable) ||
          !std::ranges::all_of(soundness::variables_in(value), is_given))
        continue;
      add_known(variable);
      first_values_.push_back(first.at(variable));
      next.push_back(value);
    }
  }
  next_values_ = logs::CompiledTerms(next, slots_);
}

Term Automaton::image(Term formula) {
  TermMap back = unpriming_;
  const Term found = substitute(store_, projector_->project_all(formula), back);
  return conjunction(store_, operands(found, Kind::And));
}

void Automaton::advance(State& state, std::vector<Value> row) {
  const bool first = !state.hidden;
  for (Value& value : first ? std::vector(first_values_) : next_values_.values(state.known))
    row.push_back(std::move(value));
  KnownParts& parts = first ? in_initial_ : in_step_;
  Memo<Term>& memo = first ? starts_ : images_;
  std::pair question = first ? std::pair(store_.boolean(true), parts.key(row))
                             : std::pair(state.hidden, parts.key(state.known, row));
  state.known = std::move(row);
  if (const Term* known = memo.find(question)) {
    state.hidden = *known;
    return;
  }
  const Term step = parts.residue(store_, first ? system_.initial : system_.step, question.second);
  const Term after = image(conjunction(store_, {question.first, step}));
  state.hidden = memo.keep(std::move(question), after);
}

bool Automaton::accepts(const State& state) {
  std::pair question(state.hidden, in_last_.key(state.known));
  if (const bool* known = endings_.find(question)) return *known;
  const std::optional<bool> answer = queries_.satisfiable(
      conjunction(store_, {state.hidden, in_last_.residue(store_, system_.last, question.second)}));
  if (!answer) throw Unsupported("no solver settled whether the rows so far satisfy the formula");
  return endings_.keep(std::move(question), *answer);
}

}  // namespace ltlrace::monitoring
