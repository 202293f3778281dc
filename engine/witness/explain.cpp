// A depth-first search from the formula down to the facts that give it its value. Where one of
// several reasons is enough, as for a false conjunction, the earliest counts. Where all are needed,
// as for a false disjunction, the latest does.
#include "engine/witness/explain.h"

#include <algorithm>
#include <map>

#include "engine/logic/bounded.h"
#include "engine/syntax/print.h"
#include "engine/witness/circumstances.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

struct Fact {
  Term formula;
  std::size_t state = 0;
  Truth value = Truth::False;
};

struct Cause {
  Fact fact;
  /// The state by which the fact is settled. The word's length, if it takes the word's end.
  std::size_t evident = 0;
  const Conjunct* conjunct = nullptr;
};

class CauseFinder {
 public:
  CauseFinder(const Problem& problem, const Witness& witness, Evaluator& evaluator)
      : problem_(problem),
        evaluator_(evaluator),
        length_(witness.length),
        // Strategies also have candidates checked, and need no more than the first reason.
        spare_steps_(witness.log.rows.empty() ? 0 : 8 * witness.length + 100'000),
        most_scans_(problem.store->size() * witness.length) {}

  Cause find(Truth value) {
    constexpr std::size_t max_depth = 200;  // Each step may evaluate its operands anew.
    std::vector<Frame> frames = {{{problem_.formula, 0, value}}};
    for (;;) {
      if (const auto reason =
              frames.size() < max_depth ? next_reason(frames.back()) : std::nullopt) {
        frames.push_back({*reason});
        continue;
      }
      const Cause cause = conclude(frames.back());
      frames.pop_back();
      if (frames.empty()) return cause;
      std::optional<Cause>& best = frames.back().best;
      if (!best || (needs_all(frames.back().fact) ? cause.evident > best->evident
                                                  : cause.evident < best->evident)) {
        best = cause;
      }
    }
  }

 private:
  struct Frame {
    Fact fact;
    /// The operand, or the state, at which to go on.
    std::size_t next = 0;
    std::optional<Cause> best = {};
  };

  static bool needs_all(const Fact& fact) {
    return fact.formula.is(fact.value == Truth::True ? Kind::And : Kind::Or) &&
           fact.value != Truth::Unknown;
  }

  std::optional<Fact> next_reason(Frame& frame) {
    const auto [formula, state, value] = frame.fact;
    if (frame.best || needs_all(frame.fact)) {
      if (spare_steps_ == 0 || scans_ > most_scans_) return std::nullopt;
      --spare_steps_;
    }
    // Of a formula about one state, only a false conjunction or implication is worth taking apart.
    if (!formula.has(Trait::Temporal) &&
        (value == Truth::True || formula.is(Kind::Or) || formula.is(Kind::Not))) {
      return std::nullopt;
    }
    if (formula.is(Kind::And) || formula.is(Kind::Or)) return next_operand(frame);
    if (const auto step = fixed_step_of(formula)) {
      if (frame.best || step->distance < 0 || std::size_t(step->distance) >= length_ - state)
        return std::nullopt;
      return Fact{step->operand, state + std::size_t(step->distance), value};
    }
    if (category(formula.kind()) == Category::Future) return next_state(frame);
    if (frame.best) return std::nullopt;
    if (formula.is(Kind::Not)) return Fact{formula[0], state, !value};
    if (formula.is(Kind::Implies) && has({formula[1], state, value}))
      return Fact{formula[1], state, value};
    if (!formula.is(Kind::Ite)) return std::nullopt;
    const Truth condition = evaluator_.evaluate(formula[0], state);
    if (condition == Truth::Unknown) return std::nullopt;
    return Fact{formula[condition == Truth::True ? 1 : 2], state, value};
  }

  std::optional<Fact> next_operand(Frame& frame) {
    const auto [formula, state, value] = frame.fact;
    if (frame.best && !needs_all(frame.fact) && frame.best->evident == state) return std::nullopt;
    while (frame.next < formula.size()) {
      if (const Fact operand = {formula[frame.next++], state, value}; has(operand)) return operand;
    }
    return std::nullopt;
  }

  /// The states in which an operand has the value of a future operator, and so settles it.
  std::optional<Fact> next_state(Frame& frame) {
    const auto [formula, state, value] = frame.fact;
    const bool holds = value == Truth::True;
    std::size_t begin = state;
    std::size_t end = length_;
    Term operand;
    bool any_state = false;  // Else only the first can be the reason.
    if (is_bounded(formula.kind())) {
      const TimeWindow window = window_of(formula);
      any_state = !window.guard && window.universal != holds;
      const bool by_goal = any_state || (window.guard && holds);
      operand = by_goal ? window.goal : window.guard;
      begin += by_goal ? std::size_t(window.low) : 0;
      end = std::min(end, state + std::size_t(window.high) + (by_goal ? 1 : 0));
    } else if (formula.size() == 1) {
      any_state = formula.is(Kind::Eventually) == holds;
      if (any_state) operand = formula[0];
    } else {
      const bool until = formula.is(Kind::Until) || formula.is(Kind::WeakUntil);
      operand = formula[until == holds ? 1 : 0];
    }
    if (!operand || (!any_state && (frame.best || value == Truth::Unknown))) return std::nullopt;
    if (frame.best) end = std::min(end, frame.best->evident);
    const std::size_t found = first_state(operand, value, std::max(begin, frame.next), end);
    if (found >= end) return std::nullopt;
    frame.next = found + 1;
    return Fact{operand, found, value};
  }

  /// Remembers the states that it has passed, as a nested operator starts anew in each outer state.
  std::size_t first_state(Term formula, Truth value, std::size_t begin, std::size_t end) {
    if (begin >= end) return end;
    auto& [from, to] = passed_[{formula, value}];
    if (begin < from || begin > to) from = to = begin;
    while (to < end && !has({formula, to, value})) ++to, ++scans_;
    return to;
  }

  Cause conclude(const Frame& frame) const {
    const Fact& fact = frame.fact;
    Cause cause = {fact, fact.state};
    if (frame.best && !(needs_all(fact) && frame.best->evident == fact.state)) {
      cause = *frame.best;
    } else if (category(fact.formula.kind()) == Category::Future) {
      const auto reach =
          is_bounded(fact.formula.kind()) ? std::size_t(window_of(fact.formula).high) : length_;
      cause.evident = std::min(length_, fact.state + reach);
    }
    if (fact.state == 0) {
      const auto found = std::ranges::find(problem_.conjuncts, fact.formula, &Conjunct::formula);
      if (found != problem_.conjuncts.end()) cause.conjunct = &*found;
    }
    return cause;
  }

  bool has(const Fact& fact) { return evaluator_.evaluate(fact.formula, fact.state) == fact.value; }

  const Problem& problem_;
  Evaluator& evaluator_;
  std::size_t length_;
  /// Where a reason is known already, others are tried only within these two bounds, on such tries
  /// and on the states scanned. So the search takes time in proportion to the word's length.
  std::size_t spare_steps_;
  std::size_t most_scans_;
  std::size_t scans_ = 0;
  /// For a formula and a value, a range of states in which it does not have that value.
  std::map<std::pair<Term, Truth>, std::pair<std::size_t, std::size_t>> passed_;
};

std::string time_text(const Witness& witness, const Cause& cause) {
  const std::vector<std::uint64_t>& rows = witness.log.rows;
  if (rows.empty()) return " in state " + std::to_string(cause.fact.state);
  std::string text = " in row " + std::to_string(rows[cause.fact.state]);
  if (cause.evident == cause.fact.state) return text;
  if (cause.evident < rows.size())
    return text + ", as is clear by row " + std::to_string(rows[cause.evident]);
  if (cause.fact.state + 1 == rows.size()) return text + ", which is the last";
  return text + ", and still is when the log ends in row " + std::to_string(rows.back());
}

}  // namespace

std::string explain(const Problem& problem, Structure& structure, Evaluator& evaluator,
                    Truth value) {
  const Cause cause = CauseFinder(problem, structure.witness(), evaluator).find(value);
  std::string what = quote(print(cause.fact.formula));
  if (cause.conjunct != nullptr && cause.conjunct->line == 0) {
    what += " (from the property)";
  } else if (cause.conjunct != nullptr) {
    what += " (from line " + std::to_string(cause.conjunct->line) + ", column " +
            std::to_string(cause.conjunct->column) + ")";
  }
  const std::string when = time_text(structure.witness(), cause);
  if (value == Truth::Unknown) return "no solver settled " + what + when;
  return what + (cause.fact.value == Truth::True ? " is true" : " is false") + when +
         circumstances(problem, structure, cause.fact.formula, cause.fact.state);
}

Failure find_failure(const Problem& problem, Structure& structure, Evaluator& evaluator) {
  const Cause cause = CauseFinder(problem, structure.witness(), evaluator).find(Truth::False);
  return {cause.fact.state, cause.evident,
          quote(print(cause.fact.formula)) +
              (cause.fact.value == Truth::True ? " is true" : " is false") +
              circumstances(problem, structure, cause.fact.formula, cause.fact.state)};
}

}  // namespace ltlrace::witness
