#include "engine/tests/formats/reading.h"

namespace ltlrace::test {
namespace {

const std::string clauses =
    "; Counts.\r\n(set-logic HORN)\r\n(declare-fun p (Int) Bool)\r\n(assert (p 1))\r\n(assert (not "
    "(p 1)))";
const std::string machine =
    "(declare-fun ok () Bool) (define-fun p () Bool (! ok :invar-property 0))";

TEST(Formats, TheExtensionDecidesUnlessAFormatIsNamed) {
  EXPECT_EQ(verdict_of("\xEF\xBB\xBF" + clauses, ReadOptions{.name = "a.SMT2"}), sat);
  EXPECT_EQ(verdict_of("X false", ReadOptions{.name = "a.ltlf"}), unsat);
  EXPECT_EQ(verdict_of("X false", ReadOptions{.name = "a.smt2"}), unsat);
  EXPECT_EQ(verdict_of("X false", ReadOptions{.name = "a.vmt", .from = "spot"}), sat);
  EXPECT_THAT(error_of("a", "sopt"), HasSubstr("did you mean 'spot'?"));
  EXPECT_THAT(error_in([] { converted("a", "", "pnml"); }), HasSubstr("no format 'pnml' to write"));
  EXPECT_THAT(error_of("a", ReadOptions{.partial = true}),
              HasSubstr("--partial is for data Petri nets"));
}

TEST(Formats, AForeignTextIsNamedWithItsFlag) {
  EXPECT_EQ(error_of(clauses, ""),
            "formula: error: this looks like a set of Horn clauses: read it with --from horn");
  EXPECT_THAT(error_of(clauses, "vmt"), HasSubstr("--from horn"));
  EXPECT_THAT(error_of(machine, ReadOptions{.name = "a.smt2"}), HasSubstr("--from vmt"));
  EXPECT_THAT(error_of("G(a -> X[!] b)", ""), HasSubstr("--from spot"));
  EXPECT_THAT(error_of("G(a -> WX b)", ""), HasSubstr("--from ltlf2dfa"));
  EXPECT_THAT(error_of("G(a -> N b)", "spot"), HasSubstr("--from aaltaf"));
  EXPECT_THAT(error_of("(set-logic QF_UF) (declare-fun a () Bool) (assert a)",
                       ReadOptions{.name = "a.smt2"}),
              HasSubstr("this is SMT-LIB, but"));
}

TEST(Formats, ASlipIsNotTakenForAnotherFormat) {
  EXPECT_THAT(error_of("x > N & & a xor b", ""), Not(HasSubstr("--from")));
  EXPECT_THAT(error_of(clauses + "(assert (! q :trans true))", "horn"), Not(HasSubstr("--from")));
}

TEST(Formats, ValidityNegatesOnlyTheProperty) {
  const std::string model = "enum E { A, B }; var e : E; fun f(E) : Int; G(f(e) > 0) & F(e = B)";
  EXPECT_TRUE(verifies(model, "", "f(B) > 0"));
  EXPECT_FALSE(verifies(model, "", "f(A) > 0"));
  EXPECT_EQ(verdict_of(model, ReadOptions{.property = "const c : E; c = B & f(c) = 0"}), unsat);
  Input system = read_input(machine, {.from = "vmt"});
  EXPECT_THAT(error_in([&] { negate(system); }), HasSubstr("--property"));
}

TEST(Formats, ANewNumberInAPropertyHasTheDefaultSort) {
  ReadOptions options = {.from = "spot", .property = "x > 0.5 & x < 0.6"};
  EXPECT_THAT(read_input("a", options).problem.warnings,
              testing::ElementsAre(HasSubstr("default sort Int")));
  options.default_sort = Sort::real();
  EXPECT_EQ(verdict_of("a", options), sat);
}

TEST(Formats, APropertyOfASystemUsesOnlyItsNames) {
  EXPECT_THAT(error_of(machine, ReadOptions{.from = "vmt", .property = "F(fine)"}),
              HasSubstr("--property:1:3: error: the model has no 'fine'; it has ok"));
  EXPECT_THAT(error_of(machine, ReadOptions{.from = "vmt", .property = "ok > 1"}),
              Not(HasSubstr("declaration")));
  EXPECT_EQ(verdict_of("G a", ReadOptions{.from = "spot", .property = "F b"}), sat);
}

TEST(Formats, APropertySeesTheDefinesOfItsFile) {
  const std::string model =
      "enum E { A, B }; var e : E; define safe := G(x > 0); define above(a, n) := G(a > n);"
      "define even := exists y : Int . x = y + y; define unused := z > 1 & e = A; safe & even";
  for (const char* property : {"safe", "above(x, -1)", "x != 1 & even",
                               "unused -> (z > 0 & e != B)", "define safe := True; safe"})
    EXPECT_TRUE(verifies(model, "", property)) << property;
  for (const char* property :
       {"above(x, 1)", "unused", "var safe : Bool; safe", "define z := False; z"})
    EXPECT_FALSE(verifies(model, "", property)) << property;
  EXPECT_THAT(error_of(model, ReadOptions{.property = "True & above(e, 1)"}),
              HasSubstr("--property:1:"));
  EXPECT_THAT(error_of(model, ReadOptions{.property = "above(x)"}), HasSubstr("2 parameters"));
}

TEST(Formats, AMisspeltPropositionIsOfferedAProposition) {
  const Input input = read_input("enum S { Opend }; var opened : Bool; F opend", {});
  EXPECT_THAT(input.problem.warnings, testing::ElementsAre(HasSubstr("did you mean 'opened'?")));
}

}  // namespace
}  // namespace ltlrace::test
