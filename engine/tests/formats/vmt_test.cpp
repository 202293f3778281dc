#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

const std::string counter = R"((declare-fun x () Int) (declare-fun |x'| () Int)
(declare-fun up () Bool) (declare-fun up.next () Bool) (declare-fun step () Int)
(define-fun .x () Int (! x :next |x'|)) (define-fun .up () Bool (! up :next up.next))
(define-fun .init () Bool (! (and (= x 0) up) :init true))
(define-fun .input () Bool (! (<= 1 step 2) :trans true))
(define-fun .trans () Bool (let ((y (ite up (+ x step) x)))
  (! (and (< x 6) (= |x'| y) (= up.next (not up))) :trans true)))
(assert true)
)";

std::string marked(const std::string& formula, const std::string& attribute = ":invar-property 0") {
  static int count = 0;
  return "(define-fun .d" + std::to_string(++count) + " () Bool (! " + formula + " " + attribute +
         "))\n";
}

TEST(Vmt, AModelIsARunThatBreaksTheInvariant) {
  EXPECT_EQ(verdict_of(counter + marked("(<= x 7)"), "vmt"), unsat);
  // The state that breaks it has no successor, and the input must change on the way.
  EXPECT_EQ(verdict_of(counter + marked("(<= x 6)"), "vmt"), sat);
  EXPECT_EQ(verdict_of(counter + marked("(> x 0)"), "vmt"), sat);
  EXPECT_EQ(verdict_of(counter + marked("(<= x 6)") + marked("(= step 2)", ":invar true"), "vmt"),
            unsat);
}

TEST(Vmt, AnyOfSeveralInvariantsMayBreak) {
  Input input = read_input(counter + marked("(>= x 0)") + marked("up", ":invar-property 1"),
                           {.name = "A.VMT"});
  EXPECT_EQ(answer_of(input).verdict, sat);
  EXPECT_THAT(input.problem.warnings, testing::ElementsAre(HasSubstr("2 invariant properties")));
  EXPECT_EQ(input.problem.symbols.size(), 3U);
}

TEST(Vmt, ANextValueThatIsNeverUsedNeedNotBeDeclared) {
  const std::string start =
      "(declare-fun p () Int)" + marked("(= p 0)", ":init true") + marked("(= p 0)");
  Input input = read_input(start + "(define-fun .p () Int (! p :next p1))", {.from = "vmt"});
  EXPECT_THAT(input.problem.warnings, testing::ElementsAre(HasSubstr("may give 'p' any value")));
  EXPECT_EQ(answer_of(input).verdict, sat);
  EXPECT_THAT(
      error_of(start + "(define-fun p1 () Int 0) (define-fun .p () Int (! p :next p1))", "vmt"),
      HasSubstr("'p1' is not declared as"));
}

TEST(Vmt, WithoutAnInvariantAPropertyIsAboutAllRuns) {
  EXPECT_THAT(error_of(counter, "vmt"), HasSubstr("no ':invar-property'"));
  EXPECT_TRUE(verifies(counter, "vmt", "G(up -> wX !up)"));
  EXPECT_FALSE(verifies(counter, "vmt", "F(x > 0)"));
}

TEST(Vmt, PropertiesOfInfiniteRunsAreSetAside) {
  const std::string others =
      marked("(> x 9)", ":live-property 1") + marked("(ltl.G (ltl.F (> x 9)))", ":ltl-property 2");
  Input input = read_input(counter + others + marked("(<= x 7)"), {.from = "vmt"});
  EXPECT_EQ(answer_of(input).verdict, unsat);
  EXPECT_THAT(input.problem.warnings,
              testing::ElementsAre(HasSubstr("says nothing about liveness")));
  EXPECT_TRUE(verifies(counter + others, "vmt", "G(x >= 0)"));
}

TEST(Vmt, AModelIsARunThatBreaksAnLtlfProperty) {
  const auto with = [](const std::string& formula, const std::string& more = "") {
    return verdict_of(counter + marked(formula, ":ltlf-property 0") + more, "vmt");
  };
  EXPECT_EQ(with("(ltl.G (=> up (ltl.N (not up))))"), unsat);
  EXPECT_EQ(with("(ltl.G (=> up (ltl.X (not up))))"), sat);
  EXPECT_EQ(with("(ltl.G (or up (ltl.Y up)))"), unsat);
  EXPECT_EQ(with("up"), unsat);
  EXPECT_EQ(with("up", marked("up")), sat);
}

TEST(Vmt, APropertySeesTheDefinitions) {
  const std::string model =
      counter + "(define-fun small () Bool (< x 8)) (define-const twice Int (+ x x))";
  EXPECT_TRUE(verifies(model, "vmt", "G(small & wnext(twice) >= twice & wnext(small) = small)"));
  EXPECT_FALSE(verifies(model, "vmt", "G(twice < 8)"));
}

TEST(Vmt, FunctionsAreRigid) {
  const std::string system = counter +
                             "(declare-sort S 0) (declare-fun f (Bool) S) (declare-fun g (S) Int)" +
                             marked("(forall ((s S)) (= (g s) 3))", ":init true");
  EXPECT_EQ(verdict_of(system + marked("(or (> x 1) (= (g (f (> x 0))) 4))"), "vmt"), sat);
  Input input = read_input(system + marked("(= (g (f (> x 0))) 3)"), {.from = "vmt"});
  EXPECT_NE(solve(input.problem, parse_config("doubling/z3"), {.bound = 3}).verdict, sat);
}

TEST(Vmt, RefusesByNameAndPlace) {
  const auto why = [](const std::string& more) {
    return error_of(counter + more + marked("up"), "vmt");
  };
  EXPECT_THAT(error_of(counter + marked("up", ":live-property 0"), "vmt"),
              AllOf(HasSubstr("formula:9:"), HasSubstr("liveness")));
  EXPECT_THAT(why(marked("(ltl.G up)", ":trans true")), HasSubstr("cannot use LTL operators"));
  EXPECT_THAT(why(marked("(= x (ite (ltl.F up) 0 1))", ":ltlf-property 0")),
              HasSubstr("inside a term"));
  EXPECT_THAT(why("(declare-const y Int) (declare-const y.next Int) (define-fun .y () Int (! y "
                  ":next y.nxt))"),
              HasSubstr("did you mean 'y.next'?"));
  EXPECT_THAT(why(marked("up", ":axiom true")), HasSubstr("':axiom' is not supported"));
  EXPECT_THAT(why(marked("up.next", ":init true")), HasSubstr("cannot use the next value"));
  EXPECT_THAT(why(marked("up", ":init false")), HasSubstr("expected ':init true'"));
  EXPECT_THAT(why(marked("up", ":next x")), HasSubstr("not declared as a name of sort Bool"));
  EXPECT_THAT(why(marked("up.next", ":next up")), HasSubstr("two roles"));
  EXPECT_THAT(why("(assert up)"), HasSubstr("no meaning to an assertion"));
  EXPECT_THAT(why("(declare-fun w () Float32)"), HasSubstr("floating-point"));
}

TEST(Vmt, WhatIsWrittenHasModelsOfTheSameLengths) {
  for (const auto& [formula, states] : std::vector<std::pair<std::string, std::size_t>>{
           {"x = 0 & G(wnext(x) = x + 1) & F(x = 3)", 4},
           {"const c : Int; x = c & X X(x = c + 1 & Y(x = c))", 3},
           {"{let} & {1 a} > {1_a} & G({let} -> X !{let}) & F({div} = 1)", 2},
           {"sort S; fun f(S) : Real; var s : S; f(s) < 1 U (forall t : S . f(t) > 0.5 & Y True)",
            2},
           {"const c : Int; x = c & G(wnext(x) = x + 1) & F(x < c)", 0},
           {"G(p -> X p) & p", 0}}) {
    Input input = read_input(converted(formula, "", "vmt"), {.from = "vmt"});
    const Answer answer = solve(input.problem, parse_config("unravel/z3"), {.bound = 5});
    EXPECT_EQ(answer.witness ? answer.witness->length : 0, states) << formula;
  }
}

}  // namespace
}  // namespace ltlrace::test
