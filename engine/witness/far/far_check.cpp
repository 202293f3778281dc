// Take a word u w^n v, and a formula in which future operators nest f deep and past ones p deep. By
// induction on the formula, all copies of w but the first p and the last f give each subformula the
// same truth values. So every n from p + f + 1 on gives the formula the same value, and it is
// evaluated on a word whose loops have been cut down to that.
//
// The same holds in Kleene's logic, so an atom that no argument settles may stay Unknown. The
// result is still True or False if that atom does not matter.
#include "engine/witness/far/far_check.h"

#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/logic/features.h"
#include "engine/syntax/print.h"
#include "engine/witness/far/short_word.h"
#include "support/text.h"

namespace ltlrace::witness {
namespace {

/// A window that reaches farther is Unknown, unless it is opened only in the first state.
constexpr std::int64_t farthest_window = 2'000;
constexpr std::size_t most_subformula_values = 200'000'000;

using Truths = std::vector<Truth>;

bool is_opaque(Term formula) {
  const Category group = category(formula.kind());
  if (is_bounded(formula.kind())) return window_of(formula).high > farthest_window;
  return group == Category::Quantifier ||
         (!formula.is(Kind::Ite) && !builds_formulas(formula.kind()));
}

std::span<const Term> subformulas(Term formula) {
  if (is_opaque(formula)) return {};
  return formula.children().subspan(is_bounded(formula.kind()) ? 2 : 0);
}

/// Says the windows that are opened only at one position by that of their states: `F[2,5] p` in the
/// first state is `F(2 <= position & position <= 5 & p)`.
class WindowRewriter {
 public:
  WindowRewriter(TermStore& store, Term position) : store_(store), position_(position) {}

  Term at_start(Term root) {
    return bottom_up(Item{root, 0}, done_, operands_of,
                     [&](const Item& item, const std::vector<Term>& operands) {
                       return rewritten(item, operands);
                     });
  }

 private:
  using Item = std::pair<Term, Number>;  // A formula, and the position at which it is evaluated.

  static std::vector<Item> operands_of(const Item& item) {
    const auto& [formula, at] = item;
    if (!formula.has(Trait::Bounded)) return {};
    if (const auto step = fixed_step_of(formula)) return {{step->operand, at + step->distance}};
    std::vector<Item> operands;
    if (category(formula.kind()) == Category::Connective || formula.is(Kind::Ite)) {
      for (Term child : formula.children()) operands.emplace_back(child, at);
    }
    return operands;
  }

  Term rewritten(const Item& item, const std::vector<Term>& operands) {
    const auto& [formula, at] = item;
    if (!is_bounded(formula.kind()))
      return operands.empty() ? formula : store_.rebuild(formula, operands);
    const TimeWindow window = window_of(formula);
    const Number low = at + (window.past ? -window.high : window.low);
    const Number high = at + (window.past ? -window.low : window.high);
    const Term inside = store_.make(
        Kind::And,
        {store_.make(Kind::GreaterEqual, {position_, store_.numeral(low, Sort::integer())}),
         store_.make(Kind::LessEqual, {position_, store_.numeral(high, Sort::integer())})});
    const Term goal = operands.empty() ? window.goal : operands[0];
    if (window.universal) {
      return store_.make(window.past ? Kind::Historically : Kind::Always,
                         {store_.make(Kind::Implies, {inside, goal})});
    }
    return store_.make(window.past ? Kind::Since : Kind::Until,
                       {window.guard ? window.guard : store_.boolean(true),
                        store_.make(Kind::And, {inside, goal})});
  }

  TermStore& store_;
  Term position_;
  std::map<Item, Term> done_;
};

/// Evaluates each subformula in every state of a short word, operands first.
class ShortEvaluator {
 public:
  explicit ShortEvaluator(Term root) {
    struct Depth {
      std::uint64_t future = 0;
      std::uint64_t past = 0;
    };
    std::unordered_map<Term, Depth> depths;
    for (std::vector<Term> stack{root}; !stack.empty();) {
      const Term formula = stack.back();
      Depth depth;
      for (Term operand : subformulas(formula)) {
        const auto known = depths.find(operand);
        if (known == depths.end()) {
          stack.push_back(operand);
        } else {
          depth = {std::max(depth.future, known->second.future),
                   std::max(depth.past, known->second.past)};
        }
      }
      if (stack.back() != formula) continue;
      stack.pop_back();
      if (!is_opaque(formula) && is_temporal(formula.kind())) {
        const std::int64_t steps = is_bounded(formula.kind()) ? window_of(formula).high : 1;
        (category(formula.kind()) == Category::Past ? depth.past : depth.future) +=
            static_cast<std::uint64_t>(steps);
      }
      if (!depths.emplace(formula, depth).second) continue;
      (is_opaque(formula) && !is_bounded(formula.kind()) ? atoms_ : order_).push_back(formula);
    }
    copies_ = depths.at(root).future + depths.at(root).past + 1;
  }

  const std::vector<Term>& atoms() const { return atoms_; }
  std::uint64_t copies() const { return copies_; }
  /// After `evaluate`.
  Truth at_start(Term formula) const { return values_.at(formula).front(); }

  /// Returns false if the word is too long for the formula.
  bool evaluate(const ShortWord& word) {
    length_ = word.size();
    std::size_t work = atoms_.size() + order_.size();
    for (Term formula : order_) {
      if (is_bounded(formula.kind()) && !is_opaque(formula))
        work += static_cast<std::size_t>(window_of(formula).high);
    }
    if (length_ * work > most_subformula_values) return false;
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      Truths& column = values_[atoms_[i]];
      for (const Truths& letter : word) column.push_back(letter[i]);
    }
    for (Term formula : order_) {
      const bool temporal = is_temporal(formula.kind());
      values_[formula] = is_opaque(formula) ? Truths(length_, Truth::Unknown)
                         : temporal         ? over_time(formula)
                                            : pointwise(formula);
    }
    return true;
  }

 private:
  Truths pointwise(Term formula) const {
    Truths result = values_.at(formula[0]);
    const Truths& last = values_.at(formula.children().back());
    for (Term operand : formula.children().subspan(
             formula.is(Kind::Not) ? 0 : 1, formula.is(Kind::Ite) ? 1 : std::dynamic_extent)) {
      const Truths& other = values_.at(operand);
      for (std::size_t i = 0; i < length_; ++i) {
        const Truth a = result[i];
        const Truth b = other[i];
        switch (formula.kind()) {
          case Kind::Not: result[i] = !a; break;
          case Kind::And: result[i] = a & b; break;
          case Kind::Or: result[i] = a | b; break;
          case Kind::Implies: result[i] = (!a) | b; break;
          case Kind::Iff: result[i] = (a & b) | !(a | b); break;
          case Kind::Ite: result[i] = (a & b) | ((!a) & last[i]) | (b & last[i]); break;
          case LTLRACE_TERM_KINDS:
          case LTLRACE_QUANTIFIER_KINDS:
          case LTLRACE_TEMPORAL_KINDS: unexpected_operator(formula.kind());
        }
      }
    }
    return result;
  }

  /// A past operator is the future one on the reversed word, and G, R and M are negations of F, U
  /// and W.
  Truths over_time(Term formula) const {
    const Kind kind = formula.kind();
    constexpr std::array duals{Kind::WeakTomorrow, Kind::WeakYesterday, Kind::Always,
                               Kind::Release,      Kind::StrongRelease, Kind::Historically,
                               Kind::Triggered,    Kind::BoundedAlways, Kind::BoundedHistorically};
    const bool dual = std::ranges::find(duals, kind) != duals.end();
    const auto oriented = [&](Truths values) {
      if (category(kind) == Category::Past) std::ranges::reverse(values);
      for (Truth& value : values) value = dual ? !value : value;
      return values;
    };
    const std::span<const Term> operands = subformulas(formula);
    const Truths goal = oriented(values_.at(operands.back()));
    const Truths guard =
        operands.size() == 2 ? oriented(values_.at(operands[0])) : Truths(length_, Truth::True);
    Truths result(length_, Truth::False);
    if (is_bounded(kind) || fixed_step_of(formula)) {
      const TimeWindow window = is_bounded(kind) ? window_of(formula) : TimeWindow{1, 1, {}, {}};
      const auto low = static_cast<std::size_t>(window.low);
      for (std::size_t i = 0; i < length_; ++i) {
        const std::size_t end = std::min(length_, i + static_cast<std::size_t>(window.high) + 1);
        Truth held = Truth::True;
        for (std::size_t j = window.guard ? i : i + low; j < end && result[i] < held; ++j) {
          if (j >= i + low) result[i] = result[i] | (held & goal[j]);
          held = held & guard[j];
        }
      }
    } else {
      Truth later = truth(kind == Kind::WeakUntil || kind == Kind::StrongRelease);
      for (std::size_t i = length_; i-- > 0;) result[i] = later = goal[i] | (guard[i] & later);
    }
    return oriented(std::move(result));
  }

  std::vector<Term> atoms_;
  std::vector<Term> order_;
  std::uint64_t copies_ = 0;
  std::size_t length_ = 0;
  std::unordered_map<Term, Truths> values_;
};

}  // namespace

CheckResult check_segments(Problem& problem, const Witness& witness) {
  if (features_of(problem.formula).arrays)
    return {CheckStatus::Unchecked, "no argument over all iterations covers arrays"};
  const Term position = problem.store->fresh(Role::Variable, "position", Sort::integer());
  WindowRewriter rewriter(*problem.store, position);
  ShortEvaluator evaluator(rewriter.at_start(problem.formula));
  FarAtoms atoms(problem, witness, evaluator.atoms(), position);
  const std::optional<ShortWord> word = short_word(witness.segments, atoms, evaluator.copies());
  if (!word || !evaluator.evaluate(*word)) {
    return {CheckStatus::Unchecked,
            "the witness's loops cannot be shortened enough for this formula"};
  }
  const auto value_of = [&](Term formula) {
    return evaluator.at_start(rewriter.at_start(formula));
  };
  const Truth value = value_of(problem.formula);
  if (value == Truth::True) return {CheckStatus::Accepted, {}};
  Term cause = problem.formula;
  while (cause.is(Kind::And)) cause = *std::ranges::find(cause.children(), value, value_of);
  if (value == Truth::False)
    return {CheckStatus::Rejected, quote(print(cause)) + " is false in state 0"};
  return {CheckStatus::Unchecked, "no argument over all iterations settles " + quote(print(cause))};
}

}  // namespace ltlrace::witness
