// The step relation is split into cases as in DPLL. A decision makes one atom true or false: an
// atom with a next value, or one over a label, which is a variable whose next value nothing reads.
// A true equation defines the value. A value that none defines is tried at each boundary with which
// the formula compares its variable. Once no such atom is left, the rest is the guard.
#include "engine/actions/recognise.h"

#include <algorithm>
#include <set>

#include "engine/actions/state_values.h"
#include "engine/error.h"
#include "engine/logic/linear.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr std::size_t most_case_work = 5'000'000;
/// Of one case, by the values that are tried.
constexpr std::size_t most_variants = 64;

bool is_forward_shift(Term term) { return term.is(Kind::Next) || term.is(Kind::WeakNext); }

/// `wX False` or `X True`.
bool tests_for_end(Term term) {
  return (term.is(Kind::Tomorrow) || term.is(Kind::WeakTomorrow)) && term[0].size() == 0 &&
         !term[0].has(Trait::Variable);
}

bool is_atomic(Term formula) { return !builds_formulas(formula.kind()) && !formula.is(Kind::Ite); }

bool is_step_formula(Term formula) {
  return std::ranges::all_of(subterms(formula), [](Term term) {
    return fits_action(term) || tests_for_end(term) ||
           (is_forward_shift(term) && term[0].is(Kind::Variable));
  });
}

class Recogniser {
 public:
  explicit Recogniser(Problem& problem) : problem_(problem), store_(*problem.store) {}

  ActionSystem run() {
    const std::vector<Term> conjuncts = operands(problem_.formula, Kind::And);
    std::vector<Term> starts = conjuncts;
    std::erase_if(starts, [](Term c) { return c.has(Trait::Temporal) || c.has(Trait::Shift); });
    pick_constants(starts);
    for (Term& start : starts) start = with_constants(store_, start, system_);
    std::vector<Term> steps;
    TermMap as_written;
    for (const Term conjunct : conjuncts) {
      if (!conjunct.is(Kind::Always)) continue;
      const Term step = with_constants(store_, conjunct, system_);
      if (is_step_formula(step[0])) as_written.emplace(steps.emplace_back(step), conjunct);
    }
    for (const Term term : subterms(steps)) {
      if (is_forward_shift(term) && !nexts_.contains(term[0]))
        nexts_.emplace(term[0], store_.fresh(Role::Variable, "next", term.sort()));
    }
    if (nexts_.empty()) throw Unsupported("the formula has no guarded actions");
    declare_variables(starts);
    std::vector<Term> relation;
    for (const Term step : steps) {
      relation.push_back(before_last(step[0]));
      // In the last state it stays a matter for a monitor, unless it is sure to hold there.
      TermMap defaults;
      for (const Term label : system_.labels) defaults[label] = default_term(store_, label.sort());
      if (substitute(store_, in_last(step[0]), defaults).is(Kind::True))
        system_.dynamics.push_back(as_written.at(step));
    }
    // What holds in every state holds in the next.
    TermMap primed(nexts_.begin(), nexts_.end());
    for (const Term step : steps) {
      for (const Term part : operands(step[0], Kind::And)) {
        if (!part.has(Trait::Shift) && !part.has(Trait::Temporal) && unknowns_in(part).empty())
          relation.push_back(substitute(store_, before_last(part), primed));
      }
    }
    find_boundaries();
    split(conjunction(store_, relation));
    system_.exact = false;
    return std::move(system_);
  }

 private:
  struct Case {
    Term rest;
    /// Of labels and next values.
    std::vector<Update> values = {};
    std::size_t variants = 1;
  };

  static bool is_value(Term term) {
    return term && term.size() == 0 && !term.has(Trait::Variable) && fits_action(term);
  }

  void pick_constants(const std::vector<Term>& starts) {
    TermMap stated;
    for (const Term start : starts) {
      if (start.is(Kind::Equal) && is_value(start[1])) stated.emplace(start[0], start[1]);
    }
    for (const Symbol symbol : problem_.symbols) {
      if (symbol.role() != Role::Constant || symbol.sort().is_uninterpreted()) continue;
      const Term constant = store_.leaf(symbol);
      stated.try_emplace(constant, default_term(store_, symbol.sort()));
      system_.constants.push_back({constant, stated.at(constant)});
    }
  }

  /// For each next value and selector: those that just meet, and just miss, a comparison with a
  /// constant.
  void find_boundaries() {
    std::set<Term> data;
    for (const Term atom : subterms(with_constants(store_, problem_.formula, system_))) {
      if (category(atom.kind()) != Category::Comparison || !is_step_formula(atom)) continue;
      const std::vector<Term> variables = variables_of(atom);
      if (variables.size() != 1) {
        data.insert(variables.begin(), variables.end());
        continue;
      }
      const bool is_label = !nexts_.contains(variables[0]);
      if (is_label && atom.has(Trait::Shift)) continue;
      const Term next = is_label ? variables[0] : nexts_.at(variables[0]);
      const Term folded = before_last(atom);
      for (const Term literal : {folded, negation(store_, folded)}) {
        const Term value = solved(literal, atom.has(Trait::Shift) ? next : variables[0], true);
        if (is_value(value)) (is_label ? selectors_ : boundaries_)[next].insert(value);
      }
    }
    std::erase_if(selectors_, [&](const auto& entry) {
      return data.contains(entry.first) || !entry.first.sort().is_int();
    });
    for (const auto& [variable, next] : nexts_) {
      if (next.sort().is_bool()) boundaries_[next] = {store_.boolean(false), store_.boolean(true)};
    }
  }

  /// Adds a case for each boundary of a next value that is open. The case itself goes on with a
  /// guess.
  void add_variants(Case& current, std::vector<Case>& open) {
    for (const auto& [next, values] : boundaries_) {
      if (current.variants * (values.size() + 1) > most_variants ||
          std::ranges::count(current.values, next, &Update::variable) > 0) {
        continue;
      }
      current.variants *= values.size() + 1;
      for (const Term value : values) assign(open.emplace_back(current), {{next, value}});
    }
  }

  void declare_variables(const std::vector<Term>& starts) {
    TermMap first;
    for (const Term start : starts) {
      const Term folded = before_last(start);
      for (const Term variable : variables_of(start)) {
        const Term value = solved(folded, variable, false);
        if (is_value(value)) first.emplace(variable, value);
      }
    }
    for (const Term variable : variables_of(problem_.formula)) {
      if (!fits_action(variable)) throw Unsupported("a variable has a sort that no action takes");
      const auto next = nexts_.find(variable);
      unknowns_.insert(next == nexts_.end() ? variable : next->second);
      if (next == nexts_.end()) {
        system_.labels.push_back(variable);
      } else {
        first.try_emplace(variable, default_term(store_, variable.sort()));
        system_.initial.push_back({variable, first.at(variable)});
      }
    }
  }

  Term before_last(Term formula) {
    TermMap done;
    return transform(formula, done, [&](Term term, std::span<const Term> children) {
      if (is_forward_shift(term)) return nexts_.at(term[0]);
      return tests_for_end(term) ? term[0] : refold(store_, term, children);
    });
  }

  Term in_last(Term formula) {
    TermMap done;
    const auto parts = [](Term term) {
      return is_atomic(term) || tests_for_end(term) ? std::span<const Term>() : term.children();
    };
    return bottom_up(formula, done, parts, [&](Term term, const std::vector<Term>& children) {
      if (tests_for_end(term)) return store_.boolean(term.is(Kind::WeakTomorrow));
      if (!is_atomic(term)) return refold(store_, term, children);
      if (!term.has(Trait::Shift)) return term;
      return store_.boolean(
          std::ranges::none_of(subterms(term), [](Term part) { return part.is(Kind::Next); }));
    });
  }

  /// The value of `variable` that the literal forces, or if it may `guess`, one that is likely to
  /// satisfy it. Null if there is none.
  Term solved(Term literal, Term variable, bool guess) {
    const bool positive = !literal.is(Kind::Not);
    const Term atom = positive ? literal : literal[0];
    if (atom == variable) return store_.boolean(positive);
    const bool equation = (atom.is(Kind::Equal) || atom.is(Kind::Iff)) && positive;
    for (std::size_t side = 0; equation && side < 2; ++side) {
      if (atom[side] == variable && std::ranges::count(variables_of(atom[1 - side]), variable) == 0)
        return atom[1 - side];
    }
    if (category(atom.kind()) != Category::Comparison || !atom[0].sort().is_numeric() ||
        !variable.sort().is_numeric() || (!equation && !guess)) {
      return {};
    }
    Linear form = difference_of(atom);
    const Number factor = form.factor_of(variable);
    if (factor.is_zero()) return {};
    form.add(Linear::of(variable), -factor);
    const bool strict = !equation && atom.is(Kind::Less) == positive;
    if (strict || (atom.is(Kind::Equal) && !positive)) form.constant += positive ? 1 : -1;
    form.scale(-1 / factor);
    for (const Linear::Addend& addend : form.addends) {
      if (std::ranges::count(variables_of(addend.unknown), variable) > 0) return {};
    }
    const bool whole = form.constant.is_integer() && form.over_integers() &&
                       (form.is_constant() || form.content().is_integer());
    return variable.sort().is_real() || whole ? to_term(store_, form, variable.sort()) : Term();
  }

  void count_work(std::size_t terms) {
    work_ += terms;
    if (work_ > most_case_work) throw Unsupported("the formula's steps have too many cases");
  }

  std::vector<Term> unknowns_in(Term term) {
    std::vector<Term> found = subterms(term);
    count_work(found.size());
    std::erase_if(found, [&](Term part) { return !unknowns_.contains(part); });
    return found;
  }

  void assign(Case& current, const std::vector<Update>& values) {
    TermMap replacements;
    for (const auto& [variable, value] : values) replacements.emplace(variable, value);
    current.rest = substitute(store_, current.rest, replacements);
    for (Update& earlier : current.values)
      earlier.value = substitute(store_, earlier.value, replacements);
    current.values.insert(current.values.end(), values.begin(), values.end());
    count_work(replacements.size());
  }

  /// The variable, if the conjunct says only that some property of it stays as it is.
  Term kept(Term conjunct, Term unknown) {
    if (!conjunct.is(Kind::Iff)) return {};
    for (const Term variable : variables_of(conjunct)) {
      if (!nexts_.contains(variable) || nexts_.at(variable) != unknown) continue;
      TermMap same{{unknown, variable}};
      if (substitute(store_, conjunct, same).is(Kind::True)) return variable;
    }
    return {};
  }

  /// Also those of `!(a | b)`, as in a constraint that at most one label is true.
  std::vector<Term> conjuncts_of(Term formula) {
    std::vector<Term> found;
    std::unordered_set<Term> seen;
    for (std::vector<Term> open = operands(formula, Kind::And); !open.empty();) {
      const Term part = open.back();
      open.pop_back();
      if (!seen.insert(part).second) continue;
      if (part.is(Kind::Not) && part[0].is(Kind::Or)) {
        for (const Term child : part[0].children()) open.push_back(negation(store_, child));
      } else {
        found.push_back(part);
      }
    }
    std::ranges::reverse(found);
    return found;
  }

  /// Takes the values that conjuncts define. False if there is none.
  bool propagate(Case& current, bool guess) {
    std::vector<Update> values;
    std::set<Term> taken;
    for (const Term conjunct : conjuncts_of(current.rest)) {
      if (conjunct.is(Kind::Or) || conjunct.is(Kind::Ite)) continue;
      const std::vector<Term> unknowns = unknowns_in(conjunct);
      if (std::ranges::any_of(unknowns, [&](Term term) { return taken.contains(term); })) continue;
      for (const Term unknown : unknowns) {
        Term value = solved(conjunct, unknown, guess);
        if (!value) value = kept(conjunct, unknown);
        if (!value) continue;
        values.push_back({unknown, value});
        taken.insert(unknowns.begin(), unknowns.end());
        break;
      }
    }
    if (!values.empty()) assign(current, values);
    return !values.empty();
  }

  /// A proposition among the labels, or else an atom with an unknown that is no conjunct yet.
  Term choose_atom(Term formula) {
    for (const Term unknown : unknowns_in(formula)) {
      if (unknown.sort().is_bool() && std::ranges::binary_search(system_.labels, unknown))
        return unknown;
    }
    for (const Term conjunct : operands(formula, Kind::And)) {
      Term part = conjunct.is(Kind::Not) ? conjunct[0] : conjunct;
      if (is_atomic(part) || unknowns_in(part).empty()) continue;
      while (!is_atomic(part)) {
        part = *std::ranges::find_if(part.children(),
                                     [&](Term child) { return !unknowns_in(child).empty(); });
      }
      return part;
    }
    return {};
  }

  /// False if each selector has its value.
  bool split_on_selector(const Case& current, std::vector<Case>& open) {
    for (const Term unknown :
         selectors_.empty() ? std::vector<Term>() : unknowns_in(current.rest)) {
      if (!selectors_.contains(unknown)) continue;
      for (const Term value : selectors_.at(unknown)) {
        assign(open.emplace_back(current), {{unknown, value}});
      }
      return true;
    }
    return false;
  }

  void split(Term relation) {
    for (std::vector<Case> open{{relation}}; !open.empty();) {
      Case current = std::move(open.back());
      open.pop_back();
      while (propagate(current, false)) continue;
      if (current.rest.is(Kind::False) || split_on_selector(current, open)) continue;
      const Term atom = choose_atom(current.rest);
      if (!atom) {
        add_variants(current, open);
        current.variants = most_variants;
        propagate(current, true) ? open.push_back(std::move(current)) : add_action(current);
        continue;
      }
      for (const bool value : {false, true}) {
        TermMap decided{{atom, store_.boolean(value)}};
        const Term literal = value ? atom : negation(store_, atom);
        open.push_back({conjunction(store_, {literal, substitute(store_, current.rest, decided)}),
                        current.values, current.variants});
      }
    }
  }

  /// What is still open keeps its value, or has that of the last state.
  void add_action(Case& current) {
    std::set<Term> open = unknowns_;
    for (const Update& known : current.values) open.erase(known.variable);
    std::vector<Update> rest;
    for (const auto& [variable, next] : nexts_) {
      if (open.erase(next) > 0) rest.push_back({next, variable});
    }
    for (const Term label : open) rest.push_back({label, default_term(store_, label.sort())});
    assign(current, rest);
    if (current.rest.is(Kind::False)) return;
    Action action{"", current.rest};
    TermMap values;
    for (const auto& [unknown, value] : current.values) values.emplace(unknown, value);
    for (const auto& [variable, next] : nexts_) {
      if (values.at(next) != variable) action.updates.push_back({variable, values.at(next)});
    }
    for (const Term label : system_.labels) {
      if (values.at(label) != default_term(store_, label.sort()))
        action.labels.push_back({label, values.at(label)});
    }
    system_.actions.push_back(std::move(action));
  }

  Problem& problem_;
  TermStore& store_;
  ActionSystem system_;
  std::map<Term, Term> nexts_;  // For each state variable, one that stands for its next value.
  std::set<Term> unknowns_;     // Those, and the labels.
  std::map<Term, std::set<Term>> boundaries_;
  /// The labels that are only compared with constants. Their boundaries stand for all their values.
  std::map<Term, std::set<Term>> selectors_;
  std::size_t work_ = 0;
};

}  // namespace

Term with_constants(TermStore& store, Term formula, const ActionSystem& system) {
  if (system.constants.empty()) return formula;
  TermMap values;
  for (const auto& [constant, value] : system.constants) values.emplace(constant, value);
  return transform(formula, values, [&](Term term, std::span<const Term> children) {
    return store.rebuild(term, children);
  });
}

ActionSystem recognise_actions(Problem& problem) { return Recogniser(problem).run(); }

}  // namespace ltlrace
