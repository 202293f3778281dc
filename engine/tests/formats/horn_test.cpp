#include <fmt/format.h>
#include "engine/logic/traverse.h"
#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

const std::string prelude = R"((set-logic HORN)
(declare-fun p (Int) Bool) (declare-fun q (Int Int) Bool) (declare-fun b (Bool Real) Bool)
(declare-fun flag () Bool)
)";

/// The clauses, each under a quantifier for the Ints x, y and z, the Bools u and v, and the Real r.
std::string script(std::initializer_list<std::string> clauses) {
  std::string text = prelude;
  for (const std::string& clause : clauses) {
    text +=
        "(assert (forall ((x Int) (y Int) (z Int) (u Bool) (v Bool) (r Real))\n" + clause + "))\n";
  }
  return text;
}

Verdict derives(std::initializer_list<std::string> clauses) {
  return verdict_of(script(clauses), "horn");
}
Verdict constraint(const std::string& formula) { return derives({"(=> " + formula + " false)"}); }
std::string refusal(const std::string& clause) { return error_of(script({clause}), "horn"); }

const std::string count_to_three =
    script({"(p 0)", "(=> (and (p x) (< x 3)) (p (+ x 1)))",
            "(=> (and (p x) (> x 1)) (q x (* 2 x)))", "(=> (q x y) (< y 4))"});

TEST(Horn, IsSatExactlyIfFalseCanBeDerived) {
  const std::string step = "(=> (and (p x) (= y (+ x 2))) (p y))";
  EXPECT_EQ(derives({"(p 0)", step, "(=> (and (p x) (= x 6)) false)"}), sat);
  EXPECT_EQ(derives({"(p 0)", step, "(=> (and (p x) (= x 7)) false)"}), unsat);
  EXPECT_EQ(derives({"(p 0)", step}), unsat);
  EXPECT_EQ(derives({step, "(not (p x))"}), unsat);
}

TEST(Horn, TakesClausesInAnyShape) {
  EXPECT_EQ(derives({"(p 1)", "(=> (p x) (> x 0))"}), unsat);
  EXPECT_EQ(derives({"(p 1)", "(or (not (p x)) (> x 1))"}), sat);
  EXPECT_EQ(derives({"(p 1)", "(=> (p x) (and (q x x) (> x 0)))", "(not (q 1 1))"}), sat);
  EXPECT_EQ(derives({"(q 1 2)", "(=> (or (p x) (q x y) (< 1 x 0)) flag)", "(not flag)"}), sat);
  EXPECT_EQ(derives({"(and (p 1) (p 2))", "(=> (p x) (= x 2) false)"}), sat);
  EXPECT_EQ(derives({"(p 4)", "(=> (exists ((w Int)) (and (p w) (= w (* 2 x)))) (not (= x 2)))"}),
            sat);
  EXPECT_EQ(derives({"(p 1)", "(=> (p x) (ite (> x 0) flag (q x x)))", "(not (q x y))"}), unsat);
  EXPECT_EQ(derives({"(p 1)", "(not (p 2))", "(not (p 1))", "(not (p 3))"}), sat);
}

TEST(Horn, LinksArgumentsThatRepeatOrAreTerms) {
  EXPECT_EQ(derives({"(q x x)", "(=> (q x y) (= x y))"}), unsat);
  EXPECT_EQ(derives({"(q 1 2)", "(not (q x x))"}), unsat);
  EXPECT_EQ(derives({"(q 1 2)", "(=> (q x y) (q y x))", "(not (q (+ z 1) z))"}), sat);
  EXPECT_EQ(derives({"(b (> 2 1) 1)", "(=> (b u r) (b (not u) (/ r 2)))", "(not (b true 0.25))"}),
            sat);
  EXPECT_EQ(derives({"(b true 1)", "(=> (b u r) (b u (+ r 1)))", "(=> (b u r) u)"}), unsat);
}

TEST(Horn, LocalVariablesOfDifferentClausesAreIndependent) {
  EXPECT_EQ(derives({"(=> (> y 0) (p 0))", "(=> (and (p 0) (< y 0)) false)"}), sat);
  EXPECT_EQ(derives({"(=> (> y 0) (p 0))", "(=> (and (p 0) (< y 0)) (p 1))",
                     "(=> (and (p 1) (> y 0)) false)"}),
            sat);
}

TEST(Horn, CircularDefinitionsStayConstraints) {
  EXPECT_EQ(constraint("(and (= x (+ y 1)) (= y (+ x 1)))"), unsat);
  EXPECT_EQ(constraint("(and (= x (* 2 y)) (= y (- x 3)) (= z x) (= z 6))"), sat);
  EXPECT_EQ(constraint("(and (= x 1) (= x (+ y y)))"), unsat);
  EXPECT_EQ(constraint("(and (not (= u v)) (not (= v (> x 0))) u (< x 0))"), unsat);
}

TEST(Horn, DefinedVariablesNeedNoLocals) {
  const Input input = read_input(
      script({"(p 0)",
              "(=> (and (p x) (= z (+ y 1)) (= y (ite u x 0)) (= u (> x 0)) v) (p (* 2 z)))",
              "(not (p 9))"}),
      {.from = "horn"});
  ASSERT_EQ(input.problem.symbols.size(), 1U);
  EXPECT_EQ(input.problem.symbols[0].name(), "int1");
}

TEST(Horn, OperatorsMeanWhatSmtLibSays) {
  for (const char* truth : {"(= (div (- 7) 2) (- 4))",
                            "(= (mod (- 7) (- 2)) 1)",
                            "(= (div 100 5 3) 6)",
                            "(= (- 10 3 2) 5)",
                            "(= (/ 1 2) 0.5)",
                            "(= (/ 12 2 3) 2)",
                            "(= (abs (- 3)) 3 (* 1 3 1))",
                            "(= (to_int (- 0.5)) -1)",
                            "(not (distinct 1 2 1))",
                            "(not (< 1 3 2))",
                            "(>= 3 3 2)",
                            "(=> false false false)",
                            "(xor true true true)",
                            "(= u u u)",
                            "(not (distinct u v (> x 0)))",
                            "(is_int (to_real x))",
                            "(not (is_int 1.5))",
                            "((_ divisible 3) (* 6 x))",
                            "(and)",
                            "(not (or))",
                            "(= (ite u 1 1.0) 1)",
                            "(let ((x 1) (y 2)) (let ((x y) (y x)) (= x (+ y 1))))",
                            "(= (+ (let ((x 1)) x) x) (+ x 1))",
                            "(! (= |x| x) :weight 2)"}) {
    EXPECT_EQ(constraint(std::string("(not ") + truth + ")"), unsat) << truth;
  }
  EXPECT_EQ(constraint("(and (distinct x y z) (< 0 x y z 4))"), sat);
}

TEST(Horn, DefinitionsAreMacros) {
  const std::string text = prelude + R"((define-sort Count () Int) (define-const n Count 3)
    (define-fun up ((x Count)) Count (+ x n)) (define-fun twice ((x Int)) Bool (p (up (up x))))
    (assert (! (twice 1) :named start)) (assert (not (p )";
  EXPECT_EQ(verdict_of(text + "7)))", "horn"), sat);
  EXPECT_EQ(verdict_of(text + "4)))", "horn"), unsat);
}

TEST(Horn, DividesOnlyWhereTheDivisorCannotBeZero) {
  EXPECT_EQ(constraint("(and (> y 0) (< y 3) (= (mod 7 y) 1))"), sat);
  EXPECT_EQ(constraint("(and (not (= y 0)) (= x 0) (= (/ x y) 1))"), unsat);
  for (const char* body :
       {"(= (div 1 0) 5)", "(and (>= y 0) (= (mod x y) 1))", "(or (= y 0) (= (/ 1 y) 1))"}) {
    EXPECT_THAT(refusal(std::string("(=> ") + body + " false)"),
                AllOf(HasSubstr("formula:5:"), HasSubstr("division by zero")));
  }
}

TEST(Horn, RefusesByNameAndPlace) {
  EXPECT_THAT(refusal("(=> (and (p x) (p y)) (q x y))"),
              HasSubstr(":5:16: error: nonlinear clauses"));
  EXPECT_THAT(refusal("(or (p x) flag)"),
              HasSubstr(":5:5: error: this is no Horn clause: it has two heads"));
  EXPECT_THAT(refusal("(p (ite flag 1 0))"), HasSubstr("'flag' stands inside a term"));
  EXPECT_THAT(refusal("(=> (forall ((w Int)) (> w x)) (p x))"),
              HasSubstr(":5:5: error: quantifiers"));
  EXPECT_THAT(refusal("(p (select x 1))"), HasSubstr(":5:12: error: expected an array"));
  EXPECT_THAT(refusal("(= x \"a\")"), HasSubstr("strings"));
  EXPECT_THAT(refusal("(p r)"),
              HasSubstr(":5:4: error: expected a term of sort Int, but this is of sort Real"));
  EXPECT_THAT(refusal("(p x y)"), HasSubstr("'p' has 2 arguments"));
  EXPECT_THAT(refusal("flags"), HasSubstr("did you mean 'flag'?"));
  EXPECT_THAT(refusal("(p x"), HasSubstr(":4:1: error: this '(' is never closed"));
  for (const auto& [command, name] : std::initializer_list<std::pair<const char*, const char*>>{
           {"(declare-fun a ((_ FloatingPoint 8 24)) Bool)", "floating-point"},
           {"(declare-datatypes () ())", "datatypes"},
           {"(declare-const c Int)", "uninterpreted functions and constants"},
           {"(push 1)", "incremental"},
           {"(check-sat) (assert false)", "incremental"},
           {"(assert (! flag :init true))", "':init'"},
           {"", "there is no clause"}}) {
    EXPECT_THAT(error_of(prelude + command, "horn"), HasSubstr(name));
  }
}

TEST(Horn, SharesLetAndNeverRecurses) {
  const std::size_t depth = 50'000;
  const std::string doubled =
      repeated("(let ((x (+ x x))) ", depth) + "(p x)" + repeated(")", depth);
  const Input input = read_input(script({doubled}), {.from = "horn"});
  EXPECT_LT(subterms(input.problem.formula).size(), depth + 20);
  const std::string squared = repeated("(let ((x (* x x))) ", 80) + "(p x)" + repeated(")", 80);
  EXPECT_EQ(refusal("(let ((x 3)) " + squared + ")"), "no error");
  EXPECT_THAT(refusal(repeated("(", 2'000'000)), HasSubstr("nesting is deeper"));
}

TEST(Horn, LimitsWhatDefinitionsExpandTo) {
  std::string text = prelude + "(define-fun f0 ((x Int)) Int (* x x))";
  for (int i = 1; i < 40; ++i) {
    text += fmt::format("(define-fun f{0} ((x Int)) Int (f{1} (f{1} x)))", i, i - 1);
  }
  EXPECT_THAT(error_of(text, "horn"), HasSubstr("passes the limit"));
}

TEST(Horn, ShowsADerivationAndInvertsTheStatus) {
  Input input = read_input("(set-info :status unsat)" + count_to_three,
                           {.from = "horn", .property = "G(int1 < 3)"});
  EXPECT_EQ(show_witness(input, answer_of(input).witness.value()),
            "state  fact\n0      p(0)\n1      p(1)\n2      p(2)\n3      q(2, 4)\n       false\n");
  EXPECT_EQ(
      read_input("(set-info :status unsat)" + count_to_three, {.from = "horn"}).problem.expected,
      sat);
}

TEST(Horn, APropertyIsAboutWholeDerivations) {
  EXPECT_TRUE(verifies(count_to_three, "horn", "F(predicate = q & int2 >= 4 & wX False)"));
  EXPECT_FALSE(verifies(count_to_three, "horn", "G(int1 < 3)"));
}

TEST(Horn, WrittenClausesReadBackWithTheSameVerdict) {
  for (const auto& [formula, verdict] : std::initializer_list<std::pair<const char*, Verdict>>{
           {"x = 0 & G(wnext(x) = x + 2) & F(x = 6)", sat},
           {"x = 0 & G(wnext(x) = x + 2) & F(x < 0)", unsat},
           {"const c : Real; c > 1.5 & X(c < 1)", unsat},
           {"enum E { A, B }; var e : E; e != A & e != B", unsat},
           {"{and} U ({1 x} & Y {and} & exists k . prev(y) = 2 * k + 1)", sat},
           {"G X True", unsat},
           {"True", sat}}) {
    EXPECT_EQ(verdict_of(converted(formula, "ltlfmt", "horn"), "horn"), verdict) << formula;
  }
  EXPECT_THAT(converted("# expect: sat\np", "ltlfmt", "horn"),
              HasSubstr("(set-info :status unsat)"));
  EXPECT_EQ(verdict_of(converted(count_to_three, "horn", "ltlfmt"), "ltlfmt"), sat);
}

TEST(Horn, TheWriterRefusesWhatItCannotExpress) {
  const auto why = [](const char* formula) {
    return error_in([&] { converted(formula, "ltlfmt", "horn"); });
  };
  EXPECT_THAT(why("f(x) = 1"), HasSubstr("functions and predicates, such as 'f'"));
  EXPECT_THAT(why("x div y = 1"), HasSubstr("'div' with a divisor that may be zero"));
  EXPECT_THAT(why("forall k . k * k >= x"), HasSubstr("quantifiers"));
  EXPECT_THAT(why("sort S; var a, b : S; a = b"), HasSubstr("uninterpreted sorts"));
}

const std::string tank =
    R"((declare-rel tank (Int) interval_relation) (declare-rel spill ()) (declare-var h Int)
(define-fun below ((n Int)) Bool (< h n))
(rule (tank 0) start) (rule (=> (and (tank h) (below 6)) (tank (+ h 2))))
)";

TEST(Horn, ReadsTheRulesAndQueriesOfZ3) {
  const auto with = [](const std::string& more) {
    return verdict_of(tank + more, ReadOptions{.name = "a.smt2"});
  };
  EXPECT_EQ(with("(rule (=> (and (tank h) (> h 6)) spill)) (query spill)"), unsat);
  EXPECT_EQ(with("(rule (=> (and (tank h) (> h 5)) spill)) (query spill :print-certificate true)"),
            sat);
  EXPECT_EQ(with("(query tank)"), sat);
  EXPECT_EQ(with("(query (and (tank h) (= h 8)))"), unsat);
  EXPECT_EQ(read_input("(set-info :status sat)" + tank + "(query tank)", {.from = "horn"})
                .problem.expected,
            sat);
  EXPECT_FALSE(inverts_verdict(format_named("horn"), tank + "(query tank)"));
  EXPECT_TRUE(inverts_verdict(format_named("horn"), "; (query p)\n(assert (query 1))"));
  for (const auto& [more, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "nothing is asked"},
           {"(assert (tank 9)) (query spill)", "for an axiom"},
           {"(query (not (tank 1)))", "negated predicate"},
           {"(rule (=> (not (tank 1)) spill)) (query spill)", "two heads"},
           {"(query spill) (rule spill)", "incremental"}}) {
    EXPECT_THAT(error_of(tank + more, "horn"), HasSubstr(message));
  }
}

TEST(Horn, NeedsNoLogicButIsNotTakenForAnyScript) {
  const ReadOptions file{.name = "a.smt2"};
  EXPECT_EQ(verdict_of("(declare-fun p (Int) Bool) (assert (p 1)) (assert (forall ((x Int)) (=> (p "
                       "x) (> x 0))))",
                       file),
            unsat);
  for (const char* script : {"(declare-fun a () Bool) (assert a)",
                             "(declare-fun f (Int) Int) (assert (forall ((x Int)) (> (f x) 0)))"})
    EXPECT_THAT(error_of(script, file), HasSubstr("this is SMT-LIB, but"));
}

}  // namespace
}  // namespace ltlrace::test
