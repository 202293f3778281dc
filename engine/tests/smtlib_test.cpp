// Terms as SMT-LIB text.
#include "engine/smt/smtlib.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace ltlrace {
namespace {

class SmtlibTerm : public testing::Test {
 protected:
  static std::string text(Term term) {
    return smtlib_term(term, {[](Term named) { return named.symbol().name(); }});
  }

  TermStore store;
  Term x = store.fresh(Role::Constant, "x", Sort::real());
  Term square = store.make(Kind::Multiply, {x, x});
};

TEST_F(SmtlibTerm, BindsWhatIsShared) {
  const Term sum = store.make(Kind::Add, {square, square, store.numeral(Number(-1) / 3, x.sort())});
  EXPECT_EQ(text(store.make(Kind::Less, {sum, sum})),
            "(let ((?1 (* x x))) (let ((?2 (+ ?1 ?1 (- (/ 1.0 3.0))))) (< ?2 ?2)))");
}

TEST_F(SmtlibTerm, KeepsABoundVariableInsideItsQuantifier) {
  const Term y = store.fresh(Role::Bound, "y", Sort::real());
  const Term sum = store.make(Kind::Add, {y, square});
  const Term all = store.make(Kind::Forall, {y, store.make(Kind::Equal, {sum, sum})});
  EXPECT_EQ(text(store.make(Kind::Or, {all, store.make(Kind::Less, {square, x})})),
            "(or (forall ((y Real)) (let ((?1 (+ y (* x x)))) (= ?1 ?1))) (< (* x x) x))");
}

TEST_F(SmtlibTerm, IsLinearInADeepDag) {
  Term term = x;
  for (int i = 0; i < 100'000; ++i) term = store.make(Kind::Add, {term, term});
  EXPECT_LT(text(term).size(), 4'000'000);
}

}  // namespace
}  // namespace ltlrace
