// The forms come from linear algebra, and the solver proves each fact that is used: that no step
// raises the form, and that the first state keeps its bound.
#include "engine/invariants/quadratic.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_form_variables = 4;
constexpr int bound_widenings = 24;
constexpr int bound_bisections = 12;

/// The first linear update of each variable, of those that read only variables which have one.
Polynomial::Substitution linear_updates(const TransitionSystem& system) {
  std::vector<Term> roots = system.always;
  for (const Request& request : system.requests) roots.push_back(request.body);
  Polynomial::Substitution updates;
  for (Term term : subterms(roots)) {
    if (!term.is(Kind::Equal) || !term.has(Trait::Shift) || !term[0].sort().is_numeric()) continue;
    const Linear form = difference_of(term);
    const auto next =
        std::ranges::find_if(form.addends, [](const auto& a) { return a.unknown.is(Kind::Next); });
    if (next == form.addends.end()) continue;
    Polynomial update = -form.constant / next->factor;
    for (const auto& [unknown, factor] : form.addends) {
      if (unknown != next->unknown) update.add({unknown}, -factor / next->factor);
    }
    updates.emplace(next->unknown[0], update);
  }
  const auto is_open = [&](const auto& entry) {
    return std::ranges::any_of(entry.second.unknowns(),
                               [&](Term unknown) { return !updates.contains(unknown); });
  };
  while (std::erase_if(updates, is_open) > 0) {
  }
  return updates;
}

/// Solves `p after a step - p = change` for p, by Gaussian elimination.
class ChangeSolver {
 public:
  struct Row {
    Polynomial change;
    Polynomial form;
  };

  /// What is left of the row once the known changes are taken out of it.
  Row reduced(Row row) const {
    for (auto known = rows_.rbegin(); known != rows_.rend(); ++known) {
      const auto found = row.change.terms().find(known->first);
      if (found == row.change.terms().end()) continue;
      const Number ratio = found->second / known->second.change.terms().at(known->first);
      row = {row.change - known->second.change * ratio, row.form - known->second.form * ratio};
    }
    return row;
  }

  /// Returns a form that no step changes, if this one gives one.
  std::optional<Polynomial> add(const Polynomial& form, const Polynomial::Substitution& updates) {
    const Row row = reduced({form.with(updates) - form, form});
    if (row.change == Polynomial()) return row.form;
    rows_.emplace(row.change.terms().rbegin()->first, row);
    return std::nullopt;
  }

 private:
  std::map<Polynomial::Monomial, Row> rows_;  // By the last monomial of the change.
};

/// For variables whose updates read only each other.
void add_forms(const std::vector<Term>& variables, const Polynomial::Substitution& updates,
               std::vector<Polynomial>& forms) {
  ChangeSolver solver;
  for (Term variable : variables) solver.add(Polynomial::of(variable), updates);
  std::vector<Polynomial> offsets;  // From the fixed point.
  for (Term variable : variables) {
    const auto centre = solver.reduced({Polynomial::of(variable), {}}).change.constant();
    if (centre) offsets.push_back(Polynomial::of(variable) - *centre);
  }
  for (Term a : variables) {
    for (Term b : variables) {
      if (b < a) continue;
      if (const auto kept = solver.add(Polynomial::of(a) * Polynomial::of(b), updates))
        forms.push_back(*kept);
    }
  }
  if (offsets.size() < variables.size()) return;
  // In the plane, each step multiplies the area between a point and its image by the determinant.
  if (offsets.size() == 2)
    forms.push_back(offsets[0] * offsets[1].with(updates) - offsets[1] * offsets[0].with(updates));
  // Lyapunov's equation: a form that each step lowers by the squared distance.
  Polynomial squares;
  for (const Polynomial& offset : offsets) squares = squares + offset * offset;
  if (const auto [left, form] = solver.reduced({squares, {}}); left == Polynomial())
    forms.push_back(form);
}

class FormBounder {
 public:
  FormBounder(Task& task, const TransitionSystem& system, const Scope& scope, bool partly_linear)
      : task_(task),
        store_(task.store()),
        budget_(task.solvers.query_budget(scope.scale)),
        partly_linear_(partly_linear) {
    step_ = conjunction(store_, {transition_relation(store_, system), system.more});
    first_ = conjunction(store_, {step_, initial_condition(store_, system)});
  }

  /// True if the form has no bound that can be proved.
  Term bound(const Polynomial& form) {
    Polynomial::Substitution shift;
    for (Term variable : form.unknowns())
      shift.emplace(variable, Polynomial::of(store_.make(Kind::Next, {variable})));
    if (!never_positive(step_, form.with(shift) - form)) return store_.boolean(true);
    const auto solver = task_.solvers.make({features_of(first_), budget_});
    solver->add(first_);
    if (solver->check() != Verdict::Sat) return store_.boolean(true);
    Point start;
    for (Term variable : form.unknowns()) start.emplace(variable, solver->number(variable));
    Number low = form.at(start);
    if (never_positive(first_, form - low)) return at_most_zero(form - low);
    Number high = low.ceil() + 1;
    for (int i = 0; !never_positive(first_, form - high); ++i) {
      if (i == bound_widenings) return store_.boolean(true);
      high += 4 * (high - std::exchange(low, high));
    }
    for (int i = 0; i < bound_bisections; ++i) {
      const Number middle = (low + high) / 2;
      (never_positive(first_, form - middle) ? high : low) = middle;
    }
    return at_most_zero(form - high);
  }

 private:
  Term at_most_zero(const Polynomial& value) {
    return compare_to_zero(store_, value.as_linear(store_), Kind::LessEqual);
  }

  bool never_positive(Term given, const Polynomial& value) {
    const Term query = conjunction(store_, {given, negation(store_, at_most_zero(value))});
    const auto solver = task_.solvers.make(
        {.features = features_of(query), .budget = budget_, .single_query = !partly_linear_});
    solver->add(query);
    return solver->check() == Verdict::Unsat;
  }

  Task& task_;
  TermStore& store_;
  std::uint64_t budget_;
  bool partly_linear_;  // Such a form needs only multiplying out.
  Term step_;
  Term first_;
};

}  // namespace

std::vector<Polynomial> quadratic_forms(const TransitionSystem& system, bool partly_linear) {
  const Polynomial::Substitution updates = linear_updates(system);
  std::set<std::vector<Term>> groups;
  for (const auto& [variable, update] : updates) {
    std::vector<Term> group{variable};
    for (std::size_t i = 0; i < group.size() && group.size() <= most_form_variables; ++i) {
      for (Term read : updates.at(group[i]).unknowns()) {
        if (std::ranges::count(group, read) == 0) group.push_back(read);
      }
    }
    std::ranges::sort(group);
    if (group.size() > 1 && group.size() <= most_form_variables && groups.size() < most_paired)
      groups.insert(group);
  }
  std::vector<Polynomial> forms;
  for (const std::vector<Term>& group : groups) add_forms(group, updates, forms);
  std::erase_if(forms, [&](const Polynomial& form) {
    const auto is_linear_in = [&](Term variable) { return form.by_powers_of(variable).size() < 3; };
    return form.degree() < 2 || std::ranges::any_of(form.unknowns(), is_linear_in) != partly_linear;
  });
  return forms;
}

Term bound_quadratic_forms(Task& task, const TransitionSystem& system, const Scope& scope,
                           bool partly_linear) try {
  FormBounder bounder(task, system, scope, partly_linear);
  std::vector<Term> bounds;
  for (const Polynomial& form : quadratic_forms(system, partly_linear)) {
    bounds.insert(bounds.end(), {bounder.bound(form), bounder.bound(Polynomial() - form)});
  }
  return conjunction(task.store(), bounds);
} catch (const Unsupported&) {
  return task.store().boolean(true);  // The first state is irrational.
}

}  // namespace ltlrace
