#include "engine/planning/repetition.h"

#include <algorithm>
#include <optional>

#include "engine/actions/state_values.h"
#include "engine/logic/simplify.h"

namespace ltlrace::planning {
namespace {

bool reads_any(Term term, const std::vector<Update>& updates) {
  return std::ranges::any_of(variables_of(term), [&](Term variable) {
    return std::ranges::count(updates, variable, &Update::variable) > 0;
  });
}

bool is_linear_in(const Linear& form, const std::vector<Update>& counters) {
  return std::ranges::all_of(form.addends, [&](const Linear::Addend& addend) {
    return addend.unknown.is(Kind::Variable) || !reads_any(addend.unknown, counters);
  });
}

/// `form >= 0`, or `form > 0`.
struct Inequality {
  Linear form;
  bool strict;
};

std::optional<Inequality> inequality_of(Term literal) {
  const bool positive = !literal.is(Kind::Not);
  const Term atom = positive ? literal : literal[0];
  if (!atom.is(Kind::Less) && !atom.is(Kind::LessEqual)) return std::nullopt;
  Inequality found{difference_of(atom), atom.is(Kind::Less) == positive};
  if (positive) found.form.scale(-1);
  found.form.scale(1 / found.form.content());
  if (found.form.over_integers()) {
    Number& constant = found.form.constant;
    constant = std::exchange(found.strict, false) ? constant.ceil() - 1 : constant.floor();
  }
  return found;
}

/// By how much one repetition changes the form. Nothing unless that is a constant.
std::optional<Number> slope_of(const Linear& form, const std::vector<Update>& counters) {
  Number slope;
  for (const auto& [variable, amount] : counters) {
    const Number factor = form.factor_of(variable);
    if (factor.is_zero()) continue;
    if (!amount.is(Kind::Numeral)) return std::nullopt;
    slope += factor * amount.number();
  }
  return slope;
}

class RepetitionBuilder {
 public:
  RepetitionBuilder(TermStore& store, const ActionTask& task) : store_(store), task_(task) {}

  std::vector<Repetition> build(const std::vector<std::uint32_t>& actions) {
    std::vector<Repetition> all;
    all.reserve(actions.size());
    for (const std::uint32_t action : actions) all.push_back(split_updates(action));
    find_floors(all);
    for (Repetition& repetition : all) split_guard(repetition);
    return all;
  }

 private:
  /// A variable, and whether it is bounded from below.
  using Side = std::pair<Term, bool>;

  Term total(Term term) {
    return transform(term, totals_, [&](Term part, std::span<const Term> children) {
      part = refold(store_, part, children);
      if (!part.is(Kind::Divide) && !part.is(Kind::IntDivide) && !part.is(Kind::Modulo))
        return part;
      const Term zero = store_.numeral(0, part.sort());
      return fold(store_, Kind::Ite, {equality(store_, part[1], zero), zero, part});
    });
  }

  std::vector<Term> guard_of(const Repetition& repetition) {
    return operands(total(task_.actions[repetition.action].guard), Kind::And);
  }

  Repetition split_updates(std::uint32_t position) {
    const Action& action = task_.actions[position];
    Repetition repetition{position};
    TermMap constants;
    for (const Update& update : action.updates) {
      const Term value = total(update.value);
      if (!value.has(Trait::Variable)) constants.emplace(update.variable, value);
      Term amount;
      if (value.sort().is_numeric()) {
        Linear change = linearize(value);
        change.add(Linear::of(update.variable), -1);
        amount = to_term(store_, change, value.sort());
      }
      const bool counts = amount && !reads_any(amount, action.updates);
      (counts ? repetition.counters : repetition.others)
          .push_back({update.variable, counts ? amount : value});
    }
    repetition.repeats = !repetition.counters.empty() &&
                         !substitute(store_, action.guard, constants).is(Kind::False);
    return repetition;
  }

  /// If the conjunct bounds one counter, and the action moves towards that bound: the least that
  /// the variable, or its negation, can be afterwards.
  static std::optional<std::pair<Side, Number>> floor_after(Term conjunct,
                                                            const Repetition& repetition) {
    const std::optional<Inequality> bound = inequality_of(conjunct);
    if (!bound || bound->strict || bound->form.addends.size() != 1) return std::nullopt;
    const std::optional<Number> slope = slope_of(bound->form, repetition.counters);
    if (!slope || slope->sign() >= 0) return std::nullopt;
    const Linear::Addend& only = bound->form.addends[0];
    return std::pair(Side(only.unknown, only.factor.sign() > 0), *slope - bound->form.constant);
  }

  /// The bounds that hold at the start, and that no action breaks.
  void find_floors(const std::vector<Repetition>& all) {
    const auto allow = [&](Side side, Term value) {
      const auto floor = floors_.find(side);
      if (floor == floors_.end()) return;
      if (!value.is(Kind::Numeral)) return void(floors_.erase(floor));
      floor->second = std::min(floor->second, side.second ? value.number() : -value.number());
    };
    for (const auto& [variable, value] : task_.initial) {
      if (!value.is(Kind::Numeral)) continue;
      floors_[{variable, true}] = value.number();
      floors_[{variable, false}] = -value.number();
    }
    for (const Repetition& repetition : all) {
      std::map<Side, Number> guarded;
      for (const Term conjunct : guard_of(repetition)) {
        if (const auto floor = floor_after(conjunct, repetition)) guarded.insert(*floor);
      }
      for (const bool below : {true, false}) {
        for (const auto& [variable, value] : repetition.others) allow({variable, below}, value);
        for (const auto& [variable, amount] : repetition.counters) {
          if (amount.is(Kind::Numeral) && (amount.number().sign() > 0) == below) continue;
          const auto floor = guarded.find({variable, below});
          allow({variable, below},
                floor == guarded.end()
                    ? variable
                    : store_.numeral(below ? floor->second : -floor->second, Sort::real()));
        }
      }
    }
  }

  /// A guard that only keeps a variable within its invariant bound needs no case for "not taken".
  /// That leaves the solver a linear program where it would have had a disjunction.
  bool add_as_invariant(Term conjunct, Repetition& repetition) {
    const auto floor = floor_after(conjunct, repetition);
    if (!floor) return false;
    const auto known = floors_.find(floor->first);
    if (known == floors_.end()) return false;
    const auto [variable, below] = floor->first;
    const Linear form{-known->second, {{variable, below ? 1 : -1}}};
    repetition.invariants.push_back(compare_to_zero(store_, form, Kind::GreaterEqual));
    return known->second == floor->second;
  }

  void split_guard(Repetition& repetition) {
    const std::vector<Update>& updates = task_.actions[repetition.action].updates;
    std::vector<Term> meanwhile;
    std::vector<Term> roots = guard_of(repetition);
    for (const Term conjunct : roots) {
      if (add_as_invariant(conjunct, repetition)) continue;
      if (!repetition.repeats || !reads_any(conjunct, updates)) {
        repetition.at_first.push_back(conjunct);
        continue;
      }
      const std::optional<Inequality> bound = inequality_of(conjunct);
      if (!bound || reads_any(conjunct, repetition.others) ||
          !is_linear_in(bound->form, repetition.counters)) {
        repetition.at_first.push_back(conjunct);
        meanwhile.push_back(conjunct);
        continue;
      }
      const std::optional<Number> slope = slope_of(bound->form, repetition.counters);
      if (!slope || slope->sign() >= 0) repetition.at_first.push_back(conjunct);
      if (!slope || slope->sign() < 0) repetition.at_last.push_back(conjunct);
    }
    for (const auto& [variable, value] : repetition.others) {
      if (repetition.repeats && reads_any(value, updates))
        meanwhile.push_back(equality(store_, variable, value));
      roots.insert(roots.end(), {variable, value});
    }
    repetition.meanwhile = conjunction(store_, std::move(meanwhile));
    for (const auto& [variable, amount] : repetition.counters)
      roots.insert(roots.end(), {variable, amount});
    repetition.reads = subterms(roots);
    std::erase_if(repetition.reads, [](Term term) { return !term.is(Kind::Variable); });
  }

  TermStore& store_;
  const ActionTask& task_;
  TermMap totals_;
  std::map<Side, Number> floors_;
};

}  // namespace

std::vector<Repetition> repetitions_of(TermStore& store, const ActionTask& task,
                                       const std::vector<std::uint32_t>& actions) {
  return RepetitionBuilder(store, task).build(actions);
}

Term throughout(TermStore& store, Term formula, const std::vector<Update>& counters,
                TermMap& one_end, TermMap& other_end) {
  // For each subformula, when it is true throughout, and when it is false throughout.
  using Constancy = std::pair<Term, Term>;
  const auto all = [&](Term a, Term b) { return conjunction(store, {a, b}); };
  const auto any = [&](Term a, Term b) { return disjunction(store, {a, b}); };
  const auto at_both_ends = [&](Term atom) {
    return all(substitute(store, atom, one_end), substitute(store, atom, other_end));
  };
  const auto is_connective = [](Term term) {
    return builds_formulas(term.kind()) || term.is(Kind::Ite);
  };
  const auto of_atom = [&](Term atom) -> Constancy {
    const bool moves = reads_any(atom, counters);
    if (moves && !is_linear_in(difference_of(atom), counters))
      return {store.boolean(false), store.boolean(false)};
    if (!moves || !atom.is(Kind::Equal))
      return {at_both_ends(atom), at_both_ends(negation(store, atom))};
    return {at_both_ends(atom), any(at_both_ends(fold(store, Kind::Less, {atom[0], atom[1]})),
                                    at_both_ends(fold(store, Kind::Less, {atom[1], atom[0]})))};
  };
  const auto choice = [&](Constancy condition, Constancy then, Constancy otherwise) {
    return Constancy(
        any(all(condition.first, then.first), all(condition.second, otherwise.first)),
        any(all(condition.first, then.second), all(condition.second, otherwise.second)));
  };
  const auto combine = [&](Term term, const std::vector<Constancy>& in) -> Constancy {
    if (in.empty()) return of_atom(term);
    if (term.is(Kind::Not)) return {in[0].second, in[0].first};
    if (term.is(Kind::Iff)) return choice(in[0], in[1], {in[1].second, in[1].first});
    if (term.is(Kind::Ite)) return choice(in[0], in[1], in[2]);
    std::vector<Term> holds;
    std::vector<Term> fails;
    for (const Constancy& part : in) {
      holds.push_back(part.first);
      fails.push_back(part.second);
    }
    if (term.is(Kind::And)) return {conjunction(store, holds), disjunction(store, fails)};
    if (!term.is(Kind::Or)) unexpected_operator(term.kind());
    return {disjunction(store, holds), conjunction(store, fails)};
  };
  std::unordered_map<Term, Constancy> done;
  return bottom_up(
             formula, done,
             [&](Term term) {
               return is_connective(term) ? term.children() : std::span<const Term>();
             },
             combine)
      .first;
}

}  // namespace ltlrace::planning
