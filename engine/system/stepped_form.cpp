// Negation normal form and stepped normal form in one pass. Each subformula is translated once for
// each polarity in which it occurs, so nested <-> costs no more than twice its size.
#include "engine/system/stepped_form.h"

#include <array>
#include <cstdint>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

constexpr int skolem_rounds = 8;

bool is_tableau_atom(Term formula) {
  const Category what = category(formula.kind());
  return what != Category::Connective && what != Category::Quantifier && what != Category::Future &&
         what != Category::Past;
}

/// A formula that is to be true (`positive`) or false.
struct Signed {
  Term formula;
  bool positive;
};

/// Every temporal operator but the four single steps is a fixpoint, `now | (until & step)` or its
/// dual `now & (until | step)`, where `step` is the formula itself in the neighbouring state.
struct Fixpoint {
  Term now;
  Term until;
  bool dual;
  bool strong;
  bool past;
};

class SteppedForm {
 public:
  SteppedForm(TermStore& store, bool skolemize) : store_(store), skolemize_(skolemize) {}

  Tableau run(Lowered lowered) {
    tableau_.more = store_.fresh(Role::Variable, "more", Sort::boolean());
    tableau_.signature = std::move(lowered.signature);
    tableau_.requests.push_back({store_.fresh(Role::Variable, "start", Sort::boolean()), {}, true});
    initial_.push_back(lowered.initial);
    const Term body = translate(lowered.formula);
    tableau_.requests[0].body = body;
    for (Term formula : lowered.always) tableau_.always.push_back(translate(formula));
    tableau_.initial = conjunction(store_, initial_);
    return std::move(tableau_);
  }

 private:
  Term& slot(Signed goal) { return forms_[goal.formula][goal.positive ? 1 : 0]; }
  Term form(Term formula, bool positive) { return slot({formula, positive}); }

  Term translate(Term root) {
    struct Frame {
      Signed goal;
      bool closed;  // Reached through no quantifier.
      bool opened = false;
    };
    std::vector<Frame> stack{{{root, true}, true}};
    while (!stack.empty()) {
      const Frame top = stack.back();
      const auto [formula, positive] = top.goal;
      if (slot(top.goal) || top.opened || is_tableau_atom(formula)) {
        stack.pop_back();
        if (slot(top.goal)) continue;
        const Term result = combine(formula, positive, top.closed);
        slot(top.goal) = result;
        continue;
      }
      stack.back().opened = true;
      const bool quantifier = category(formula.kind()) == Category::Quantifier;
      for (std::size_t i = formula.size(); i-- > (quantifier ? formula.size() - 1 : 0);) {
        const bool flips = formula.is(Kind::Not) || (formula.is(Kind::Implies) && i == 0);
        const bool closed = top.closed && !quantifier;
        stack.push_back({{formula[i], positive != flips}, closed});
        if (formula.is(Kind::Iff)) stack.push_back({{formula[i], !positive}, closed});
      }
    }
    return form(root, true);
  }

  Term combine(Term formula, bool positive, bool closed) {
    if (is_tableau_atom(formula)) return positive ? formula : negation(store_, formula);
    const Term a = formula[0];
    const Term b = formula.children().back();
    switch (formula.kind()) {
      case Kind::Not: return form(a, !positive);
      case Kind::And:
      case Kind::Or: {
        std::vector<Term> parts;
        for (Term child : formula.children()) parts.push_back(form(child, positive));
        return junction(formula.is(Kind::And) == positive, std::move(parts));
      }
      case Kind::Implies: return junction(!positive, {form(a, !positive), form(b, positive)});
      case Kind::Iff:
        return junction(true, {junction(false, {form(a, false), form(b, positive)}),
                               junction(false, {form(a, true), form(b, !positive)})});
      case Kind::Exists:
      case Kind::Forall: return quantifier(formula, positive, closed);
      case Kind::Tomorrow:
      case Kind::WeakTomorrow:
        return step(form(a, positive), formula.is(Kind::Tomorrow) == positive, false);
      case Kind::Yesterday:
      case Kind::WeakYesterday:
        return step(form(a, positive), formula.is(Kind::Yesterday) == positive, true);
      default: return fixpoint(unfold(formula, positive));
    }
  }

  Fixpoint unfold(Term formula, bool positive) {
    const auto is = [&](auto... kinds) { return (formula.is(kinds) || ...); };
    const bool dual = is(Kind::Always, Kind::Release, Kind::StrongRelease, Kind::Historically,
                         Kind::Triggered) == positive;
    const bool strong =
        is(Kind::Eventually, Kind::Until, Kind::StrongRelease, Kind::Once, Kind::Since) == positive;
    const Term until = formula.size() == 2 ? form(formula[0], positive) : store_.boolean(!dual);
    return {form(formula.children().back(), positive), until, dual, strong,
            category(formula.kind()) == Category::Past};
  }

  Term fixpoint(const Fixpoint& f) {
    // Where `now` settles the matter or `until` never lets it go on, the step plays no part.
    if (f.now == store_.boolean(!f.dual) || f.until == store_.boolean(f.dual)) return f.now;
    const Term key = store_.make(f.dual ? Kind::Release : Kind::Until, {f.until, f.now});
    if (const Term known = fixpoints_[key][variant(f.strong, f.past)]) return known;
    const Term later = open_step(f.strong, f.past);
    const Term body = junction(f.dual, {f.now, junction(!f.dual, {f.until, later})});
    close_step(later, body, f.strong, f.past);
    return fixpoints_[key][variant(f.strong, f.past)] = body;
  }

  /// The formula that says that `body` holds in the neighbouring state.
  Term step(Term body, bool strong, bool past) {
    if (body == store_.boolean(!strong)) return body;
    if (!past && body == store_.boolean(strong)) {
      return strong ? tableau_.more : negation(store_, tableau_.more);
    }
    if (const Term known = steps_[body][variant(strong, past)]) return known;
    const Term later = open_step(strong, past);
    close_step(later, body, strong, past);
    return later;
  }

  Term open_step(bool strong, bool past) {
    const std::size_t count = past ? tableau_.memories.size() : tableau_.requests.size();
    const char* prefix = past ? (strong ? "Y" : "Z") : (strong ? "X" : "wX");
    const Term variable =
        store_.fresh(Role::Variable, prefix + std::to_string(count), Sort::boolean());
    return past ? variable : store_.make(Kind::Next, {variable});
  }

  void close_step(Term later, Term body, bool strong, bool past) {
    steps_[body][variant(strong, past)] = later;
    if (!past) {
      tableau_.requests.push_back({later[0], body, strong});
      return;
    }
    tableau_.memories.push_back(later);
    initial_.push_back(strong ? negation(store_, later) : later);
    const Term forgotten = negation(store_, store_.make(Kind::Next, {later}));
    tableau_.always.push_back(junction(false, {negation(store_, tableau_.more), forgotten, body}));
  }

  Term quantifier(Term formula, bool positive, bool closed) {
    std::vector<Term> children(formula.children().begin(), formula.children().end());
    children.back() = form(children.back(), positive);
    const Kind kind = formula.is(Kind::Exists) == positive ? Kind::Exists : Kind::Forall;
    Term result = fold(store_, kind, children);
    for (int round = 0; skolemize_ && closed && round < skolem_rounds; ++round) {
      const Term before = std::exchange(result, skolemize(result));
      if (before == result) break;
    }
    return result;
  }

  /// Sound because every occurrence is positive, and a new variable can take a value of its own in
  /// each state.
  Term skolemize(Term root) {
    TermMap memo;
    const auto done = [&](Term term) {
      if (term.is(Kind::And) || term.is(Kind::Or)) return memo.contains(term);
      if (!memo.contains(term)) memo.emplace(term, term.is(Kind::Exists) ? instance(term) : term);
      return true;
    };
    post_order(root, done, [&](Term term) { substitute(store_, term, memo); });
    return memo.at(root);
  }

  Term instance(Term exists) {
    TermMap memo;
    for (Term bound : exists.children().first(exists.size() - 1)) {
      memo.emplace(bound, store_.fresh(Role::Variable, bound.symbol().name(), bound.sort()));
    }
    return substitute(store_, exists.children().back(), memo);
  }

  Term junction(bool all, std::vector<Term> parts) {
    return all ? conjunction(store_, std::move(parts)) : disjunction(store_, std::move(parts));
  }
  static std::size_t variant(bool strong, bool past) {
    return (strong ? 1U : 0U) + (past ? 2U : 0U);
  }

  TermStore& store_;
  bool skolemize_;
  Tableau tableau_;
  std::vector<Term> initial_;
  TermTable<std::array<Term, 2>> forms_;
  TermTable<std::array<Term, 4>> steps_;
  std::unordered_map<Term, std::array<Term, 4>> fixpoints_;
};

}  // namespace

Tableau stepped_form(TermStore& store, Lowered lowered, bool skolemize) {
  return SteppedForm(store, skolemize).run(std::move(lowered));
}

}  // namespace ltlrace
