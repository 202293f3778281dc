// Negation normal form and stepped normal form in one pass. Each subformula is translated once for
// each polarity in which it occurs, so nested <-> costs no more than twice its size.
#include "engine/system/stepped_form.h"

#include <array>
#include <cstdint>

#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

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
  SteppedForm(TermStore& store, Origins* origins) : store_(store), origins_(origins) {}

  TransitionSystem run(const Lowered& lowered) {
    system_.more = store_.fresh(Role::Variable, "more", Sort::boolean());
    system_.requests.push_back({store_.fresh(Role::Variable, "start", Sort::boolean()), {}, true});
    initial_.push_back(lowered.initial);
    const Term body = translate(lowered.formula);
    system_.requests[0].body = body;
    for (Term formula : lowered.always) system_.always.push_back(translate(formula));
    system_.initial = conjunction(store_, initial_);
    if (origins_ != nullptr) name_origins();
    return std::move(system_);
  }

 private:
  void name_origins() {
    std::unordered_map<Term, std::vector<std::pair<Term, bool>>> formulas;
    for (const auto& [lowered, original] : origins_->lowered) {
      for (const bool positive : {true, false}) {
        if (const Term body = form(lowered, positive))
          formulas[body].emplace_back(original, positive);
      }
    }
    for (auto& [variable, origin] : origins_->steps) origin.formulas = formulas[origin.body];
  }

  Term& slot(Signed goal) { return forms_[goal.formula][goal.positive ? 1 : 0]; }
  Term form(Term formula, bool positive) { return slot({formula, positive}); }

  Term translate(Term root) {
    struct Frame {
      Signed goal;
      bool opened = false;
    };
    std::vector<Frame> stack{{{root, true}}};
    while (!stack.empty()) {
      const Frame top = stack.back();
      const auto [formula, positive] = top.goal;
      if (slot(top.goal) || top.opened || is_tableau_atom(formula)) {
        stack.pop_back();
        if (slot(top.goal)) continue;
        const Term result = combine(formula, positive);
        slot(top.goal) = result;
        continue;
      }
      stack.back().opened = true;
      const bool quantifier = category(formula.kind()) == Category::Quantifier;
      for (std::size_t i = formula.size(); i-- > (quantifier ? formula.size() - 1 : 0);) {
        const bool flips = formula.is(Kind::Not) || (formula.is(Kind::Implies) && i == 0);
        stack.push_back({{formula[i], positive != flips}});
        if (formula.is(Kind::Iff)) stack.push_back({{formula[i], !positive}});
      }
    }
    return form(root, true);
  }

  Term combine(Term formula, bool positive) {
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
      case Kind::Forall: return quantifier(formula, positive);
      case Kind::Tomorrow:
      case Kind::WeakTomorrow:
        return step(form(a, positive), formula.is(Kind::Tomorrow) == positive, false);
      case Kind::Yesterday:
      case Kind::WeakYesterday:
        return step(form(a, positive), formula.is(Kind::Yesterday) == positive, true);
      case LTLRACE_FIXPOINT_KINDS: return fixpoint(unfold(formula, positive));
      case LTLRACE_BOUNDED_KINDS:
      case LTLRACE_TERM_KINDS:
      case Kind::Ite: break;
    }
    unexpected_operator(formula.kind());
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
    if (origins_ != nullptr) origins_->steps.at(f.past ? later : later[0]).recursive = true;
    return fixpoints_[key][variant(f.strong, f.past)] = body;
  }

  /// The formula that says that `body` holds in the neighbouring state.
  Term step(Term body, bool strong, bool past) {
    if (body == store_.boolean(!strong)) return body;
    if (!past && body == store_.boolean(strong)) {
      return strong ? system_.more : negation(store_, system_.more);
    }
    if (const Term known = steps_[body][variant(strong, past)]) return known;
    const Term later = open_step(strong, past);
    close_step(later, body, strong, past);
    return later;
  }

  Term open_step(bool strong, bool past) {
    const std::size_t count = past ? system_.history.size() : system_.requests.size();
    const char* prefix = past ? (strong ? "Y" : "Z") : (strong ? "X" : "wX");
    const Term variable =
        store_.fresh(Role::Variable, prefix + std::to_string(count), Sort::boolean());
    return past ? variable : store_.make(Kind::Next, {variable});
  }

  void close_step(Term later, Term body, bool strong, bool past) {
    steps_[body][variant(strong, past)] = later;
    if (origins_ != nullptr) origins_->steps[past ? later : later[0]] = {body, strong, past};
    if (!past) {
      system_.requests.push_back({later[0], body, strong});
      return;
    }
    system_.history.push_back(later);
    initial_.push_back(strong ? negation(store_, later) : later);
    const Term forgotten = negation(store_, store_.make(Kind::Next, {later}));
    system_.always.push_back(junction(false, {negation(store_, system_.more), forgotten, body}));
  }

  Term quantifier(Term formula, bool positive) {
    std::vector<Term> children(formula.children().begin(), formula.children().end());
    children.back() = form(children.back(), positive);
    const Kind kind = formula.is(Kind::Exists) == positive ? Kind::Exists : Kind::Forall;
    return fold(store_, kind, children);
  }

  Term junction(bool all, std::vector<Term> parts) {
    return all ? conjunction(store_, std::move(parts)) : disjunction(store_, std::move(parts));
  }
  static std::size_t variant(bool strong, bool past) {
    return (strong ? 1U : 0U) + (past ? 2U : 0U);
  }

  TermStore& store_;
  Origins* origins_;
  TransitionSystem system_;
  std::vector<Term> initial_;
  TermTable<std::array<Term, 2>> forms_;
  TermTable<std::array<Term, 4>> steps_;
  std::unordered_map<Term, std::array<Term, 4>> fixpoints_;
};

}  // namespace

TransitionSystem stepped_form(TermStore& store, const Lowered& lowered, Origins* origins) {
  return SteppedForm(store, origins).run(lowered);
}

}  // namespace ltlrace
