#include "engine/system/quantified_steps.h"

#include <cstdint>
#include <cstdlib>
#include <map>
#include <vector>

#include "engine/logic/bounded.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

class StepPusher {
 public:
  explicit StepPusher(TermStore& store) : store_(store) {}

  Term push(Term quantifier) {
    std::vector<Place> stack{{quantifier, 0}};
    std::vector<Term> operands;
    while (!stack.empty()) {
      const Place top = stack.back();
      operands.clear();
      for (const Place& operand : memo_.contains(top) ? std::vector<Place>() : operands_of(top)) {
        const auto found = memo_.find(operand);
        found == memo_.end() ? stack.push_back(operand) : operands.push_back(found->second);
      }
      if (stack.back() != top) continue;
      if (!memo_.contains(top)) memo_.emplace(top, combine(top, operands));
      stack.pop_back();
    }
    return memo_.at({quantifier, 0});
  }

 private:
  /// A formula, read so many states ahead. What it becomes is right wherever that state exists.
  using Place = std::pair<Term, std::int64_t>;

  static std::vector<Place> operands_of(Place place) {
    const auto [formula, offset] = place;
    if (const auto step = fixed_step_of(formula)) return {{step->operand, offset + step->distance}};
    const Category group = category(formula.kind());
    if (group == Category::Quantifier) return {{formula.children().back(), offset}};
    std::vector<Place> operands;
    if (group != Category::Connective && group != Category::Choice) return operands;
    for (Term child : formula.children()) operands.emplace_back(child, offset);
    return operands;
  }

  Term combine(Place place, std::vector<Term> operands) {
    const auto [formula, offset] = place;
    if (const auto step = fixed_step_of(formula)) {
      const Term exists =
          moved(store_.boolean(true), offset + step->distance, Kind::Tomorrow, Kind::Yesterday);
      return step->strong ? conjunction(store_, {exists, operands[0]})
                          : implication(store_, exists, operands[0]);
    }
    if (formula.is(Kind::True) || formula.is(Kind::False)) return formula;
    // Where the state exists, no new shift leaves the word, so the atom keeps its own strength.
    if (operands.empty()) return moved(formula, offset, Kind::Next, Kind::Prev);
    if (category(formula.kind()) == Category::Quantifier) {
      operands.insert(operands.begin(), formula.children().begin(), formula.children().end() - 1);
    }
    return store_.rebuild(formula, operands);
  }

  /// `term` under as many of one of the two operators as the offset says.
  Term moved(Term term, std::int64_t offset, Kind ahead, Kind back) {
    const Kind kind = offset > 0 ? ahead : back;
    const auto count = static_cast<std::size_t>(std::abs(offset));
    std::vector<Term>& chain = chains_[{term, kind}];
    if (chain.empty()) chain.push_back(term);
    while (chain.size() <= count) chain.push_back(store_.make(kind, {chain.back()}));
    return chain[count];
  }

  TermStore& store_;
  std::map<Place, Term> memo_;
  std::map<std::pair<Term, Kind>, std::vector<Term>> chains_;
};

}  // namespace

Term push_quantified_steps(TermStore& store, Term formula) {
  StepPusher pusher(store);
  TermMap memo;
  const auto done = [&](Term term) {
    if (memo.contains(term)) return true;
    const bool concerned = term.has(Trait::Quantifier) && term.has(Trait::Temporal);
    if (concerned && category(term.kind()) != Category::Quantifier) return false;
    memo.emplace(term, concerned ? pusher.push(term) : term);
    return true;
  };
  post_order(formula, done, [&](Term term) {
    transform(term, memo, [&](Term old, auto children) { return store.rebuild(old, children); });
  });
  return memo.at(formula);
}

}  // namespace ltlrace
