#include "engine/witness/check.h"

#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/syntax/print.h"
#include "engine/witness/evaluator.h"
#include "support/text.h"

namespace ltlrace {
namespace {

using namespace witness;

/// A subformula that has the same value as the whole, and is the reason for it.
struct Culprit {
  Term formula;
  std::size_t state = 0;
};

class Explainer {
 public:
  Explainer(const Problem& problem, Structure& structure, Evaluator& evaluator, Truth value)
      : problem_(problem), structure_(structure), evaluator_(evaluator), value_(value) {}

  std::string explain() {
    constexpr int max_depth = 200;  // Each step may evaluate its operands anew.
    Culprit culprit{problem_.formula};
    std::string place;
    for (int depth = 0; depth < max_depth; ++depth) {
      if (place.empty()) place = place_of(culprit.formula);
      const std::optional<Culprit> deeper = descend(culprit);
      if (!deeper) break;
      culprit = *deeper;
    }
    const std::string what = quote(print(culprit.formula)) + place;
    const std::string when = " in state " + std::to_string(culprit.state);
    if (value_ == Truth::Unknown) return "no solver settled " + what + when;
    return what + " is false" + when + values(culprit);
  }

 private:
  std::optional<Culprit> descend(const Culprit& at) {
    const Term formula = at.formula;
    const std::size_t length = structure_.witness().length;
    switch (formula.kind()) {
      case Kind::And:
        for (Term part : formula.children()) {
          if (blames(part, at.state)) return Culprit{part, at.state};
        }
        return std::nullopt;
      case Kind::Always:
        for (std::size_t state = at.state; state < length; ++state) {
          if (blames(formula[0], state)) return Culprit{formula[0], state};
        }
        return std::nullopt;
      case Kind::BoundedAlways: {
        const TimeWindow window = window_of(formula);
        const std::size_t end =
            std::min(length, at.state + static_cast<std::size_t>(window.high) + 1);
        for (auto state = at.state + static_cast<std::size_t>(window.low); state < end; ++state) {
          if (blames(window.goal, state)) return Culprit{window.goal, state};
        }
        return std::nullopt;
      }
      case Kind::Ite: {
        const Truth condition = evaluator_.evaluate(formula[0], at.state);
        if (condition == Truth::Unknown) return std::nullopt;
        return Culprit{formula[condition == Truth::True ? 1 : 2], at.state};
      }
      case Kind::Implies:
        return blames(formula[1], at.state) ? std::optional(Culprit{formula[1], at.state})
                                            : std::nullopt;
      case Kind::Tomorrow:
      case Kind::WeakTomorrow:
        return at.state + 1 < length ? std::optional(Culprit{formula[0], at.state + 1})
                                     : std::nullopt;
      default: return std::nullopt;
    }
  }

  bool blames(Term formula, std::size_t state) {
    return evaluator_.evaluate(formula, state) == value_;
  }

  std::string place_of(Term formula) const {
    const auto found = std::ranges::find(problem_.conjuncts, formula, &Conjunct::formula);
    if (found == problem_.conjuncts.end()) return "";
    return " (from line " + std::to_string(found->line) + ", column " +
           std::to_string(found->column) + ")";
  }

  /// The two sides of a comparison.
  std::string values(const Culprit& at) {
    if (category(at.formula.kind()) != Category::Comparison || at.formula.has(Trait::Quantifier))
      return "";
    std::string text;
    for (Term side : at.formula.children()) {
      const Reading reading = structure_.read(side, at.state);
      if (reading.reach == Reach::StrongOutside) return ", where it looks outside the word";
      if (literal_value(side) || reading.reach != Reach::Inside) continue;
      text += (text.empty() ? ", where " : " and ") + abridge(print(side)) + " is " +
              abridge(value_text(reading.value, side.sort()));
    }
    return text;
  }

  const Problem& problem_;
  Structure& structure_;
  Evaluator& evaluator_;
  Truth value_;
};

}  // namespace

CheckResult check_witness(Problem& problem, const Witness& witness, const SentenceOracle& oracle) {
  if (auto defect = find_defect(problem, witness))
    return {CheckStatus::Rejected, *std::move(defect)};
  Structure structure(problem, witness);
  Evaluator evaluator(problem, structure, oracle);
  const Truth value = evaluator.evaluate(problem.formula, 0);
  if (value == Truth::True) return {CheckStatus::Accepted, {}};
  return {value == Truth::False ? CheckStatus::Rejected : CheckStatus::Unchecked,
          Explainer(problem, structure, evaluator, value).explain()};
}

}  // namespace ltlrace
