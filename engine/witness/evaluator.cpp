#include "engine/witness/evaluator.h"

#include "engine/logic/bounded.h"

namespace ltlrace::witness {
namespace {

/// Past this many cases, the oracle gets a quantifier over finite sorts too.
constexpr std::size_t max_cases = std::size_t{1} << 20;

bool is_atom(Term formula) { return !builds_formulas(formula.kind()) && !formula.is(Kind::Ite); }

bool is_neighbour(Kind kind) {
  return kind == Kind::Tomorrow || kind == Kind::WeakTomorrow || kind == Kind::Yesterday ||
         kind == Kind::WeakYesterday;
}

/// Each other temporal operator is `goal | (guard & the same in the adjacent state)`, or the dual.
struct Scan {
  bool forward;
  bool dual;
  bool beyond;  // The value outside the word.

  Truth orient(Truth value) const { return dual ? !value : value; }
};

Scan scan_of(Kind kind) {
  switch (kind) {
    case Kind::Eventually:
    case Kind::Until: return {true, false, false};
    case Kind::WeakUntil: return {true, false, true};
    case Kind::Always:
    case Kind::Release: return {true, true, true};
    case Kind::StrongRelease: return {true, true, false};
    case Kind::Once:
    case Kind::Since: return {false, false, false};
    case Kind::Historically:
    case Kind::Triggered: return {false, true, true};
    case LTLRACE_NEIGHBOUR_KINDS:
    case LTLRACE_BOUNDED_KINDS:
    case LTLRACE_TERM_KINDS:
    case Kind::Ite:
    case LTLRACE_CONNECTIVE_KINDS:
    case LTLRACE_QUANTIFIER_KINDS: break;
  }
  unexpected_operator(kind);
}

}  // namespace

Evaluator::Evaluator(Problem& problem, Structure& structure, const SentenceOracle& oracle)
    : structure_(structure),
      oracle_(oracle),
      sentences_(problem, structure),
      length_(structure.witness().length) {
  plan(problem.formula);
}

void Evaluator::plan(Term root) {
  std::vector<Term> order;
  post_order(
      root,
      [&](Term formula) {
        std::uint8_t& parents = plans_[formula].parents;
        parents = parents == 0 ? 1 : 2;
        return parents > 1 || is_atom(formula);
      },
      [&](Term formula) {
        // Windows that overlap ask for the state at which their searches stop again and again.
        if (is_bounded(formula.kind())) {
          for (Term operand : formula.children()) plans_[operand].parents = 2;
        }
        if (!is_neighbour(formula.kind())) return;
        const Plan below = formula[0].is(formula.kind()) ? plans_[formula[0]] : Plan{formula[0]};
        plans_[formula].target = below.target;
        plans_[formula].distance = below.distance + 1;
        order.push_back(formula);
      });
  // Whoever shares a part of a run asks for its target directly.
  for (Term formula : order) {
    if (plans_[formula].parents > 1) plans_[plans_[formula].target].parents = 2;
  }
}

std::optional<Truth> Evaluator::recall(Term formula, std::size_t state) {
  if (formula.size() == 0 || plans_[formula].parents < 2) return std::nullopt;
  if (open_quantifiers_ == 0 || !formula.has(Trait::Bound)) return memo_.find(formula, state);
  const auto found = case_memo_.find({formula, state});
  return found == case_memo_.end() ? std::nullopt : std::optional(found->second);
}

void Evaluator::keep(Term formula, std::size_t state, Truth value) {
  if (formula.size() == 0 || plans_[formula].parents < 2) return;
  if (open_quantifiers_ == 0 || !formula.has(Trait::Bound)) return memo_.put(formula, state, value);
  case_memo_.emplace(std::pair(formula, state), value);
}

Truth Evaluator::evaluate(Term formula, std::size_t state) {
  ask(formula, state);
  while (!frames_.empty()) resume(frames_.back());
  return result_;
}

void Evaluator::ask(Term formula, std::size_t state) {
  if (const auto known = recall(formula, state)) {
    result_ = *known;
  } else if (is_atom(formula)) {
    // A quantifier can stand in an atom as the condition of a choice.
    result_ = formula.has(Trait::Quantifier) ? consult_oracle(formula, state)
                                             : truth(structure_.read(formula, state).holds());
    keep(formula, state, result_);
  } else {
    frames_.push_back({formula, state, 0, state});
  }
}

void Evaluator::finish(Truth value) {
  const Frame& frame = frames_.back();
  keep(frame.formula, frame.state, value);
  result_ = value;
  frames_.pop_back();
}

void Evaluator::resume(Frame& frame) {
  const Term formula = frame.formula;
  switch (formula.kind()) {
    case Kind::Not: return frame.step++ == 0 ? ask(formula[0], frame.state) : finish(!result_);
    case Kind::And:
    case Kind::Or:
    case Kind::Implies: return resume_junction(frame);
    case Kind::Iff:
      if (frame.step == 2) return finish((frame.held & result_) | !(frame.held | result_));
      frame.held = result_;
      return ask(formula[frame.step++], frame.state);
    case Kind::Ite: return resume_choice(frame);
    case Kind::Exists:
    case Kind::Forall: return resume_quantifier(frame);
    case LTLRACE_NEIGHBOUR_KINDS: return resume_neighbour(frame);
    case LTLRACE_FIXPOINT_KINDS: return resume_scan(frame);
    case LTLRACE_BOUNDED_KINDS:
      return fixed_step_of(formula) ? resume_neighbour(frame) : resume_window(frame);
    case LTLRACE_TERM_KINDS: unexpected_operator(formula.kind());
  }
}

/// `held` is a conjunction: of the operands of And, or else of what makes the formula false.
void Evaluator::resume_junction(Frame& frame) {
  const Term formula = frame.formula;
  const bool conjunction = formula.is(Kind::And);
  if (frame.step > 0) {
    const bool as_it_is = conjunction || (formula.is(Kind::Implies) && frame.step == 1);
    frame.held = frame.held & (as_it_is ? result_ : !result_);
  }
  if (frame.held == Truth::False || frame.step == formula.size()) {
    return finish(conjunction ? frame.held : !frame.held);
  }
  ask(formula[frame.step++], frame.state);
}

/// `guard` is the condition. If that is Unknown, the formula has a value only if both branches
/// agree.
void Evaluator::resume_choice(Frame& frame) {
  const std::size_t answers = frame.step++;
  if (answers == 0) return ask(frame.formula[0], frame.state);
  if (answers == 1) {
    frame.guard = result_;
    return ask(frame.formula[result_ == Truth::False ? 2 : 1], frame.state);
  }
  if (frame.guard != Truth::Unknown) return finish(result_);
  if (answers == 3) return finish(result_ == frame.held ? result_ : Truth::Unknown);
  frame.held = result_;
  ask(frame.formula[2], frame.state);
}

void Evaluator::resume_neighbour(Frame& frame) {
  if (frame.step++ > 0) return finish(result_);
  FixedStep step = fixed_step_of(frame.formula).value();
  if (const Plan run = plans_[frame.formula]; run.target) {
    step = {run.target, step.distance * run.distance, step.strong};
  }
  const std::int64_t state = static_cast<std::int64_t>(frame.state) + step.distance;
  if (state < 0 || static_cast<std::size_t>(state) >= length_) return finish(truth(!step.strong));
  ask(step.operand, static_cast<std::size_t>(state));
}

/// Moves the cursor on while the goal is false and the guard is true. All the states that it has
/// passed share one value, so no later scan passes them again.
void Evaluator::resume_scan(Frame& frame) {
  enum Step : std::uint8_t { Start, HasGoal, HasGuard, HasRest };
  const Term formula = frame.formula;
  const Scan scan = scan_of(formula.kind());
  const auto conclude = [&](Truth rest) {
    finish_scan(scan.orient(frame.held | (frame.guard & scan.orient(rest))));
  };
  if (frame.step == HasRest) return conclude(result_);
  if (frame.step == HasGoal) {
    frame.held = scan.orient(result_);
    if (frame.held == Truth::True) return finish_scan(result_);
    frame.step = HasGuard;
    if (formula.size() == 2) return ask(formula[0], frame.cursor);
  }
  if (frame.step == HasGuard) {
    frame.guard = formula.size() == 2 ? scan.orient(result_) : Truth::True;
    const bool at_edge = frame.cursor == (scan.forward ? length_ - 1 : 0);
    if (frame.guard == Truth::False || at_edge) return conclude(truth(scan.beyond));
    const std::size_t adjacent = scan.forward ? frame.cursor + 1 : frame.cursor - 1;
    if (frame.held == Truth::Unknown || frame.guard == Truth::Unknown) {
      frame.step = HasRest;
      return ask(formula, adjacent);
    }
    frame.cursor = adjacent;
  }
  if (const auto known = memo_.find(formula, frame.cursor)) return finish_scan(*known);
  frame.step = HasGoal;
  ask(formula.children().back(), frame.cursor);
}

void Evaluator::finish_scan(Truth value) {
  const Frame& frame = frames_.back();
  const auto [first, last] = std::minmax(frame.state, frame.cursor);
  for (std::size_t state = first; state <= last; ++state) memo_.put(frame.formula, state, value);
  finish(value);
}

/// `held` is the conjunction of the cases so far, negated for Exists.
void Evaluator::resume_quantifier(Frame& frame) {
  const Term formula = frame.formula;
  const bool universal = formula.is(Kind::Forall);
  if (frame.step > 0) {
    frame.held = frame.held & (universal ? result_ : !result_);
  } else if (const auto cases = count_cases(formula)) {
    open_cases_ *= frame.cursor = *cases;
    ++open_quantifiers_;
  } else {
    return finish(consult_oracle(formula, frame.state));
  }
  if (frame.held == Truth::False || frame.step == frame.cursor) {
    open_cases_ /= frame.cursor;
    case_memo_.clear();
    --open_quantifiers_;
    return finish(universal ? frame.held : !frame.held);
  }
  std::size_t digits = frame.step++;
  case_memo_.clear();
  for (Term variable : formula.children().first(formula.size() - 1)) {
    const std::size_t size = size_of(variable.sort(), structure_.witness()).value();
    structure_.bind(variable.symbol(), static_cast<std::int64_t>(digits % size));
    digits /= size;
  }
  ask(formula.children().back(), frame.state);
}

/// Nothing if they are too many to try.
std::optional<std::size_t> Evaluator::count_cases(Term quantifier) const {
  std::size_t cases = 1;
  for (Term variable : quantifier.children().first(quantifier.size() - 1)) {
    const auto size = size_of(variable.sort(), structure_.witness());
    if (!size || *size > max_cases / (cases * open_cases_)) return std::nullopt;
    cases *= *size;
  }
  return cases;
}

Truth Evaluator::consult_oracle(Term formula, std::size_t state) {
  const Term sentence = sentences_.sentence(formula, state);
  if (const auto value = literal_value(sentence)) return truth(value->is_true());
  const auto [answer, fresh] = answers_.try_emplace(sentence, Truth::Unknown);
  if (const auto holds = fresh && oracle_ ? oracle_(sentence) : std::nullopt) {
    answer->second = truth(*holds);
  }
  met_unknown_ |= answer->second == Truth::Unknown;
  return answer->second;
}

}  // namespace ltlrace::witness
