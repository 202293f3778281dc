// The new constants are a copy of the last state, and for each request a proposition that says that
// its body holds somewhere. Take the latest state in which it does. Either that is the last state,
// or the body holds there without making the same request again, through requests whose bodies hold
// somewhere too. So `F G a` and `G F a` both come down to `a` in the last state, where a search
// over sets of requests would have to visit every order in which they can be met.
#include "engine/pdr/last_state.h"

#include "engine/logic/simplify.h"
#include "engine/system/unroll.h"

namespace ltlrace {
namespace {

class LastState {
 public:
  LastState(Task& task, const TransitionSystem& system)
      : store_(task.store()), system_(system), unroller_(store_, task.effort) {
    ending_.emplace(system.more, store_.boolean(false));
    earlier_.emplace(negation(store_, system.more), store_.boolean(false));
    for (const Request& request : system.requests) {
      ending_.emplace(made(request), store_.boolean(!request.strong));
      earlier_.emplace(made(request), store_.fresh(Role::Constant, "somewhere", Sort::boolean()));
    }
  }

  Term rules() {
    std::vector<Term> all{at_the_end(conjunction(store_, system_.always))};
    for (const Request& request : system_.requests) {
      const Term somewhere = earlier_.at(made(request));
      const Term ways = disjunction(store_, {at_the_end(request.body), for_the_last_time(request)});
      all.push_back(implication(store_, request.variable, somewhere));
      all.push_back(implication(store_, somewhere, ways));
    }
    return conjunction(store_, all);
  }

 private:
  Term made(const Request& request) { return store_.make(Kind::Next, {request.variable}); }

  Term at_the_end(Term formula) { return unroller_.at(substitute(store_, formula, ending_), 0); }

  /// What follows from the formula in a state that is not the last. Its atoms are forgotten.
  Term earlier(Term formula) {
    const auto done = [&](Term term) {
      if (!is_junction(term)) earlier_.emplace(term, store_.boolean(true));
      return earlier_.contains(term);
    };
    post_order(formula, done, [&](Term term) { substitute(store_, term, earlier_); });
    return earlier_.at(formula);
  }

  /// A body makes its own request within two levels of its top. If it did so further down, that
  /// would only give a weaker rule.
  Term for_the_last_time(const Request& request) {
    const auto leaf = [&](Term term) {
      return term == made(request) ? store_.boolean(false) : earlier(term);
    };
    const auto map = [&](Term term, const auto& each) {
      if (!is_junction(term)) return leaf(term);
      std::vector<Term> parts;
      for (Term child : term.children()) parts.push_back(each(child));
      return fold(store_, term.kind(), parts);
    };
    return map(request.body, [&](Term child) { return map(child, leaf); });
  }

  TermStore& store_;
  const TransitionSystem& system_;
  Unroller unroller_;
  TermMap ending_;
  TermMap earlier_;
};

}  // namespace

Term last_state_rules(Task& task, const TransitionSystem& system) {
  return LastState(task, system).rules();
}

}  // namespace ltlrace
