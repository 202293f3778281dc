// The product of the actions with the monitors, by regression: an action gets the monitor's
// updates, and a guard that keeps the monitor alive in the next state (Bonassi, Gerevini and Scala,
// AAAI 2024). So the searches know nothing of time, and their heuristics see what a constraint
// forbids.
#include "engine/actions/action_task.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "engine/actions/monitor.h"
#include "engine/actions/recognise.h"
#include "engine/actions/state_values.h"
#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

class Product {
 public:
  Product(TermStore& store, ActionTask& task, const Monitors& monitors)
      : store_(store), task_(task), monitors_(monitors), guards_(task.actions.size()) {
    for (const auto& [variable, value] : task.initial) start_.emplace(variable, value);
    start_.emplace(monitors.time, integer(0));
    labels_.insert(task.system->labels.begin(), task.system->labels.end());
  }

  void build(const ActionTaskOptions& options) {
    add_clock(options);
    for (std::size_t i = 0; i < task_.actions.size(); ++i) {
      for (const Update& update : task_.actions[i].updates)
        writes_[update.variable].emplace_back(i, update.value);
      for (const Update& label : task_.actions[i].labels)
        writes_[label.variable].emplace_back(i, label.value);
      for (const Term conjunct : operands(task_.actions[i].guard, Kind::And))
        guarded_by_[conjunct].push_back(i);
    }
    for (const Monitor& monitor : monitors_.monitors) add(monitor);
    for (std::size_t i = 0; i < guards_.size(); ++i) {
      guards_[i].push_back(task_.actions[i].guard);
      task_.actions[i].guard = conjunction(store_, std::move(guards_[i]));
    }
    task_.goals = operands(conjunction(store_, goals_), Kind::And);
  }

 private:
  /// What a monitor adds to an action.
  struct Addition {
    Term guard;
    std::vector<Update> updates;
  };

  Term integer(std::int64_t value) { return store_.numeral(value, Sort::integer()); }

  void add_clock(const ActionTaskOptions& options) {
    const Term time = monitors_.time;
    const auto reads_time = [&](const Monitor& monitor) {
      return std::ranges::count(reads_of(monitor), time) > 0;
    };
    if (!options.bound && std::ranges::none_of(monitors_.monitors, reads_time)) return;
    Term later = fold(store_, Kind::Add, {time, integer(1)});
    if (options.finite_clock && !monitors_.only_deadlines && !options.bound) {
      const Term running = fold(store_, Kind::Less, {time, integer(monitors_.horizon)});
      later = fold(store_, Kind::Ite, {running, later, time});
    }
    task_.initial.push_back({time, integer(0)});
    for (Action& action : task_.actions) action.updates.push_back({time, later});
    if (!options.bound) return;
    const auto most = std::min<std::size_t>(*options.bound, max_time_bound);
    for (std::vector<Term>& guards : guards_)
      guards.push_back(fold(store_, Kind::Less, {time, integer(static_cast<std::int64_t>(most))}));
  }

  static std::vector<Term> reads_of(const Monitor& monitor) {
    std::vector<Term> roots{monitor.can_leave, monitor.can_end};
    for (const Update& update : monitor.updates) roots.push_back(update.value);
    std::vector<Term> reads = subterms(roots);
    std::erase_if(reads,
                  [](Term term) { return !term.is(Kind::Variable) && !term.is(Kind::Next); });
    return reads;
  }

  /// Whether the monitor reads the step that leaves a state, and not just the state.
  bool reads_steps(const std::vector<Term>& reads) const {
    bool found = false;
    for (const Term term : reads) {
      if (term.is(Kind::Next)) {
        if (std::ranges::any_of(variables_of(term), [&](Term v) { return labels_.contains(v); }))
          throw Unsupported("this strategy takes no next of an action");
        found = true;
      } else if (term == monitors_.more || labels_.contains(term)) {
        found = true;
      } else if (!start_.contains(term)) {
        throw Unsupported("no action sets the variable " + term.symbol().name());
      }
    }
    return found;
  }

  void add(const Monitor& monitor) {
    for (const Update& start : monitor.initial) {
      task_.initial.push_back(start);
      start_.emplace(start.variable, start.value);
    }
    const std::vector<Term> reads = reads_of(monitor);
    const bool of_steps = reads_steps(reads);
    if (of_steps) {
      TermMap ending = step_values(reads, {}, false);
      goals_.push_back(substitute(store_, monitor.can_end, ending));
    } else {
      strengthen_guards(monitor);
      if (monitor.slack && monitor.can_end != monitor.alive)
        task_.deadlines.push_back({monitor.can_end, monitor.slack});
      if (!substitute(store_, monitor.alive, start_).is(Kind::True))
        goals_.push_back(store_.boolean(false));
      if (monitor.can_end != monitor.alive) goals_.push_back(monitor.can_end);
    }
    if (monitor.updates.empty() && monitor.can_leave.is(Kind::True)) return;

    std::map<std::size_t, std::vector<Update>> changes;
    for (const Term variable : reads) {
      for (const auto& [action, value] : writes_[variable])
        changes[action].push_back({variable, value});
    }
    if (of_steps || !monitor.stutters) {
      for (std::size_t i = 0; i < task_.actions.size(); ++i) changes.try_emplace(i);
    }
    std::map<std::vector<Update>, Addition> known;
    for (const auto& [action, change] : changes) {
      const auto [entry, is_new] = known.try_emplace(change);
      Addition& addition = entry->second;
      if (is_new) addition = of_steps ? on_step(monitor, reads, change) : on_state(monitor, change);
      guards_[action].push_back(addition.guard);
      std::vector<Update>& updates = task_.actions[action].updates;
      updates.insert(updates.end(), addition.updates.begin(), addition.updates.end());
    }
  }

  /// The monitor is alive in each state that is reached. Where an action's guard settles a part of
  /// that condition, the rest is a guard too. It changes no run, but a relaxation can see it.
  void strengthen_guards(const Monitor& monitor) {
    if (monitor.updates.empty()) return;
    std::map<std::size_t, TermMap> known;
    for (const Term part : subterms(monitor.alive)) {
      const auto actions = guarded_by_.find(part);
      if (actions == guarded_by_.end()) continue;
      for (const std::size_t action : actions->second)
        known[action].emplace(part, store_.boolean(true));
    }
    for (auto& [action, values] : known) {
      for (const Term rest : operands(substitute(store_, monitor.alive, values), Kind::And)) {
        if ((rest.is(Kind::Not) ? rest[0] : rest).is(Kind::Variable))
          guards_[action].push_back(rest);
      }
    }
  }

  /// The values of the labels, of `more` and of each `Next`, in a step that makes these changes.
  TermMap step_values(const std::vector<Term>& reads, const std::vector<Update>& change,
                      bool more) {
    TermMap values{{monitors_.more, store_.boolean(more)}};
    TermMap after;
    for (const auto& [variable, value] : change)
      (labels_.contains(variable) ? values : after).emplace(variable, value);
    for (const Term term : reads) {
      if (term.is(Kind::Next)) values.emplace(term, substitute(store_, term[0], after));
      if (labels_.contains(term)) values.try_emplace(term, default_term(store_, term.sort()));
    }
    return values;
  }

  Addition on_step(const Monitor& monitor, const std::vector<Term>& reads,
                   const std::vector<Update>& change) {
    TermMap values = step_values(reads, change, true);
    Addition addition{substitute(store_, monitor.can_leave, values), {}};
    for (const auto& [variable, value] : monitor.updates) {
      const Term result = substitute(store_, value, values);
      if (result != variable) addition.updates.push_back({variable, result});
    }
    return addition;
  }

  Addition on_state(const Monitor& monitor, const std::vector<Update>& change) {
    TermMap after;
    for (const auto& [variable, value] : change) after.emplace(variable, value);
    for (const auto& [variable, value] : monitor.updates) after.emplace(variable, value);
    // The monitor is alive in each state that is reached, so what the action leaves alone holds.
    std::vector<Term> guards;
    for (const Term part : operands(monitor.alive, Kind::And)) {
      const Term regressed = substitute(store_, part, after);
      if (regressed != part) guards.push_back(regressed);
    }
    if (monitor.can_leave != monitor.alive) guards.push_back(monitor.can_leave);
    return {conjunction(store_, std::move(guards)), monitor.updates};
  }

  TermStore& store_;
  ActionTask& task_;
  const Monitors& monitors_;
  TermMap start_;
  std::unordered_set<Term> labels_;
  std::unordered_map<Term, std::vector<std::pair<std::size_t, Term>>> writes_;
  std::unordered_map<Term, std::vector<std::size_t>> guarded_by_;
  std::vector<std::vector<Term>> guards_;  // For each action.
  std::vector<Term> goals_;
};

void drop_irrelevant_variables(ActionTask& task) {
  std::unordered_map<Term, std::vector<Term>> values;
  std::vector<Term> open = task.goals;
  for (Action& action : task.actions) {
    if (action.guard.is(Kind::False)) action.updates.clear();
    open.push_back(action.guard);
    for (const Update& update : action.updates) values[update.variable].push_back(update.value);
  }
  TermTable<char> relevant;
  while (!open.empty()) {
    const Term term = open.back();
    open.pop_back();
    if (std::exchange(relevant[term], 1) != 0) continue;
    const std::span<const Term> parts = term.is(Kind::Variable) ? values[term] : term.children();
    open.insert(open.end(), parts.begin(), parts.end());
  }
  const auto is_irrelevant = [&](const Update& update) { return relevant[update.variable] == 0; };
  std::erase_if(task.initial, is_irrelevant);
  std::erase_if(task.deadlines, [&](const Deadline& deadline) {
    return std::ranges::any_of(subterms(std::array{deadline.goal, deadline.slack}), [&](Term term) {
      return term.is(Kind::Variable) && relevant[term] == 0;
    });
  });
  for (Action& action : task.actions) std::erase_if(action.updates, is_irrelevant);
}

/// A division by zero may have any value in a model, but has the value 0 in a plan.
bool may_divide_by_zero(Term term) {
  return (term.is(Kind::Divide) || term.is(Kind::IntDivide) || term.is(Kind::Modulo)) &&
         (!term[1].is(Kind::Numeral) || term[1].number().is_zero());
}

}  // namespace

ActionTask action_task_of(Problem& problem, const ActionTaskOptions& options) {
  TermStore& store = *problem.store;
  std::vector<Term> conjuncts = operands(problem.formula, Kind::And);
  const std::unordered_set<Term> present(conjuncts.begin(), conjuncts.end());
  ActionTask task{problem.actions};
  // A search for a core leaves conjuncts out.
  if (!task.system ||
      !std::ranges::all_of(task.system->dynamics, [&](Term t) { return present.contains(t); })) {
    task.system = std::make_shared<const ActionSystem>(recognise_actions(problem));
  }
  const std::unordered_set<Term> met(task.system->dynamics.begin(), task.system->dynamics.end());
  std::erase_if(conjuncts, [&](Term conjunct) { return met.contains(conjunct); });
  for (Term& conjunct : conjuncts) conjunct = with_constants(store, conjunct, *task.system);
  task.exact = task.system->exact && std::ranges::none_of(subterms(conjuncts), may_divide_by_zero);
  task.initial = task.system->initial;
  task.actions = task.system->actions;
  const Monitors monitors = monitors_of(store, std::move(conjuncts));
  Product(store, task, monitors).build(options);
  drop_irrelevant_variables(task);
  return task;
}

}  // namespace ltlrace
