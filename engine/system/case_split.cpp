#include "engine/system/case_split.h"

#include "engine/logic/simplify.h"

namespace ltlrace {

Term CaseSplitter::split(Term formula) {
  const auto done = [&](Term term) { return !term.has(Trait::Choice) || memo_.contains(term); };
  post_order(formula, done, [&](Term term) {
    Cases cases = term.is(Kind::Ite) ? of_choice(term) : of_operator(term);
    if (term.sort().is_bool()) {
      std::vector<Term> parts;
      for (const auto& [guard, value] : cases) parts.push_back(conjunction(store_, {guard, value}));
      cases = {{store_.boolean(true), disjunction(store_, std::move(parts))}};
    } else if (cases.size() > most_cases_) {
      cases = {{store_.boolean(true), term}};
    }
    memo_.emplace(term, std::move(cases));
  });
  return cases_of(formula)[0].value;
}

CaseSplitter::Cases CaseSplitter::cases_of(Term term) {
  return term.has(Trait::Choice) ? memo_.at(term) : Cases{{store_.boolean(true), term}};
}

CaseSplitter::Cases CaseSplitter::of_choice(Term choice) {
  const Term condition = cases_of(choice[0])[0].value;
  Cases cases;
  for (const bool taken : {true, false}) {
    const Term side = taken ? condition : negation(store_, condition);
    for (const auto& [guard, value] : cases_of(choice[taken ? 1 : 2])) {
      cases.push_back({conjunction(store_, {side, guard}), value});
    }
  }
  return cases;
}

/// One case for each combination of those of the operands, while these are few.
CaseSplitter::Cases CaseSplitter::of_operator(Term term) {
  std::vector<Cases> operands;
  std::size_t combinations = 1;
  for (Term child : term.children()) {
    Cases& own = operands.emplace_back(cases_of(child));
    if (combinations * own.size() > most_cases_) own = {{store_.boolean(true), child}};
    combinations *= own.size();
  }
  Cases cases;
  for (std::size_t combination = 0; combination < combinations; ++combination) {
    std::vector<Term> guards;
    std::vector<Term> values;
    std::size_t digits = combination;
    for (const Cases& own : operands) {
      guards.push_back(own[digits % own.size()].guard);
      values.push_back(own[digits % own.size()].value);
      digits /= own.size();
    }
    cases.push_back({conjunction(store_, std::move(guards)), refold(store_, term, values)});
  }
  return cases;
}

}  // namespace ltlrace
