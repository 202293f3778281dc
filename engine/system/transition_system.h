// The symbolic tableau: a formula as constraints on one state and the next.
#pragma once

#include <vector>

#include "engine/logic/features.h"
#include "engine/logic/problem.h"
#include "engine/system/lower.h"

namespace ltlrace {

/// A tomorrow formula of the closure.
struct Request {
  /// A proposition: true in a state if the previous state asked for `body` there. So
  /// `Next(variable)` stands for the tomorrow formula itself.
  Term variable;
  /// The stepped normal form of what is asked for.
  Term body;
  /// A strong request needs a next state; a weak one is met by there being none.
  bool strong = false;
};

/// Every formula here is first-order and in negation normal form: And, Or and quantifiers over
/// truth values and possibly negated atoms. An atom is a Bool leaf, `Next(variable)`, a predicate,
/// Equal (never over Bool), Less or LessEqual. Requests occur only as `Next(variable)`, unnegated.
///
/// The problem has a model of n states if and only if there are n states in which
///   - the first satisfies `initial` and makes `requests[0]`, the formula itself, true;
///   - `more` is true in all but the last, and the last makes no strong request;
///   - each satisfies `always`, and the body of each request that is true in it.
/// Making a request without need only adds duties, so an encoding may forbid that.
struct Tableau {
  /// The paper's ℓ: a proposition that says that there is a next state.
  Term more;
  /// Over the current state only.
  Term initial;
  std::vector<Term> always;
  std::vector<Request> requests;
  /// One proposition for each yesterday formula. `always` lets it be true only if its operand held
  /// in the previous state, and it occurs unnegated elsewhere, so true is never the worse value.
  std::vector<Term> memories;
  /// Every Variable that occurs, but for `more` and the requests.
  std::vector<Term> variables;
  Features features;
  Signature signature;
};

/// The tableau as the paper defines it, with nothing drawn out of the formula.
Tableau plain_tableau(Problem& problem);

/// The tableau after four general simplifications: outermost tomorrow formulas are merged,
/// outermost existential quantifiers become variables, conjuncts under an outermost G go to
/// `always`, and a variable that `always` keeps unchanged becomes a Constant.
Tableau simplified_tableau(Problem& problem);

}  // namespace ltlrace
