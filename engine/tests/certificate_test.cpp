#include <gmock/gmock.h>

#include "engine/certificate/check.h"
#include "engine/syntax/parse.h"
#include "engine/tests/cases.h"
#include "support/error.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

constexpr const char* even_counter = "x = 0 & G(wnext(x) = x + 2) & F(x = 1001)";

Answer certified(Problem problem, const std::string& config) {
  return solve(problem, parse_config(config), {.bound = 20, .certify = true});
}

CheckResult check_script(Problem problem, const std::string& script) {
  Effort effort;
  return check_certificate(problem, script, "proof.smt2", effort);
}

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  EXPECT_THAT(text, HasSubstr(old));
  return text.replace(text.find(old), old.size(), with);
}

/// For `even_counter`.
std::string handwritten(const std::string& fact) {
  return "(define-fun depth () Int 1) (define-fun invariant ((x@0 Int) (formula.1@0 Bool) "
         "(formula.2@0 Bool)) Bool"
         " (and formula.1@0 formula.2@0 " +
         fact + "))";
}

TEST(Certificates, ComeForNineInTenOfTheUnsatisfiableCases) {
  std::size_t rows = 0;
  std::string missed;
  std::size_t misses = 0;
  for (const char* table : {"core", "past", "passes", "proofs", "language", "invariants"}) {
    for (const Case& row : read_cases(table)) {
      if (row.verdict != Verdict::Unsat) continue;
      ++rows;
      const Answer found = certified(row.problem(), "induction/z3");
      ASSERT_NE(found.verdict, Verdict::Sat) << row.formula;
      if (found.verdict == Verdict::Unsat) {
        EXPECT_EQ(check_script(row.problem(), found.certificate).detail, "") << row.formula;
      } else {
        missed += row.formula + ": " + found.detail + "\n";
        ++misses;
      }
    }
  }
  EXPECT_LE(10 * misses, rows) << missed;
}

TEST(Certificates, ComeFromEveryProverAndThroughEveryPass) {
  const std::string passes =
      "X a & X X b & x = c & G(wnext(c) = c & exists d . (d > 0 & x = wprev(x) + d))";
  const std::string steps =
      "at = 0 & x = 0 & G(if at = 0 then wnext(at) = 1 & wnext(x) = x + 2 else wnext(at) = 0 & "
      "wnext(x) = x - 1)";
  for (const auto& [config, formula] : std::vector<std::pair<std::string, std::string>>{
           {"unravel/z3", "x = 0 & G(wnext(x) = x + 1 & x < 3) & F(x = 7)"},
           {"doubling/cvc5", "X X (a & Y b) & G !b"},
           {"propagate/z3", "x = 0 & G(wnext(x) = x + 1 & x < 3) & F(x = 7)"},
           {"induction/z3", passes + " & F(x < c)"},
           {"induction/z3:passes=none", even_counter},
           {"induction/cvc5", even_counter},
           {"horn/z3", "x = 0 & G(x >= wprev(x)) & F(x < 0)"},
           {"pdr/cadical", "G(a -> X F b) & G(b -> X F a) & F(O a)"},
           {"blocks/z3", "x = 0 & y = 1 & G(wnext(x) = y & wnext(y) = x) & F(x < 0)"},
           {"locations/z3", steps + " & F(x < 0)"},
           {"locations/z3",
            "at = 0 & x > 0 & G(if at < 3 then wnext(at) = at + 1 & wnext(x) = 2 * x else "
            "wnext(at) = at & wnext(x) = x) & F(at = 3 & x = 12)"}}) {
    const Answer found = certified(parse(formula), config);
    ASSERT_EQ(found.verdict, Verdict::Unsat) << config << ": " << found.detail;
    EXPECT_EQ(check_script(parse(formula), found.certificate).status, CheckStatus::Accepted)
        << config;
  }
}

constexpr const char* filled_array =
    "var a : Array[Int, Int]; i = 0 & G(wnext(b) = b & wnext(i) = i + 1 & wnext(a) = a[b + 2 * i "
    ":= 7]) & "
    "F(0 <= k & k < i & a[b + 2 * k] != 7)";

TEST(Certificates, ComeOverBitVectorsAndArrays) {
  const std::string modes = "enum Mode { Low, High }; sort Job; ";
  for (const auto& [config, formula] : std::vector<std::pair<std::string, std::string>>{
           {"induction/z3",
            "var w : Bits[8]; w = 0 & G(wnext(w) = w + 2) & F(extract(0, 0, w) = 1)"},
           {"locations/z3",
            "var w : Bits[4]; w = 9 & G(wnext(w) = bvashr(w, 1)) & F(bv2nat(w) < 8)"},
           {"locations/z3:cells=on", filled_array},
           {"induction/z3",
            "var a : Array[Int, Int]; a = [else 0] & G(wnext(a) = a[i := a[j] + 1]) & G(j = 0) & "
            "F(a[0] < 0)"},
           {"induction/z3", modes +
                                "var a : Array[Job, Int]; var j : Job; a = [else 0] & "
                                "G(wnext(a) = a[j := a[j] + 1]) & F(exists k : Job . a[k] < 0)"},
           {"doubling/z3",
            modes + "var a : Array[Mode, Int]; a[Low] = 1 & a[High] = 1 & a != [else 1]"},
           {"doubling/z3",
            modes + "var a, b : Array[Mode, Job]; a[Low] = b[Low] & a[High] = b[High] & a != b"},
           {"doubling/z3", modes + "var a : Array[Int, Mode]; a[x] != Low & a[x] != High"}}) {
    const Answer found = certified(parse(formula), config);
    ASSERT_EQ(found.verdict, Verdict::Unsat) << formula << ": " << found.detail;
    EXPECT_EQ(check_script(parse(formula), found.certificate).status, CheckStatus::Accepted)
        << formula;
  }
}

TEST(CertificateCheck, TakesInstancesOnlyOfWhatItMayAssume) {
  const auto status = [](const std::string& fact) {
    return check_script(
               parse(filled_array),
               "(define-fun depth () Int 1) (define-fun invariant ((a@0 (Array Int Int)) (b@0 Int) "
               "(i@0 Int) (formula.1@0 Bool) (formula.2@0 Bool)) Bool (and formula.1@0 "
               "formula.2@0 " +
                   fact + "))")
        .status;
  };
  const auto filled = [](const std::string& range) {
    return "(=> (and (<= 0 n) " + range + ") (= (select a@0 (+ b@0 (* 2 n))) 7))";
  };
  EXPECT_EQ(status("(forall ((n Int)) " + filled("(< n i@0)") + ")"), CheckStatus::Accepted);
  EXPECT_EQ(status("(not (exists ((n Int)) (not " + filled("(< n i@0)") + ")))"),
            CheckStatus::Accepted);
  EXPECT_NE(status("(exists ((n Int)) " + filled("(< n i@0)") + ")"), CheckStatus::Accepted);
  EXPECT_NE(status("(forall ((n Int)) " + filled("(<= n i@0)") + ")"), CheckStatus::Accepted);
}

TEST(CertificateCheck, AllowsForADeclaredSortWithOneElement) {
  const std::string formula = "sort S; const j : S; const a : Array[S, Int]; ";
  const auto status = [](const std::string& text, const std::string& invariant) {
    return check_script(parse(text), "(define-fun depth () Int 1) (define-fun invariant () Bool " +
                                         invariant + ")")
        .status;
  };
  EXPECT_NE(status(formula + "a = [else 0] & a[j := 1] = [else 1]", "false"),
            CheckStatus::Accepted);
  EXPECT_EQ(status(formula + "a = [else 0] & a[j] = 1", "false"), CheckStatus::Accepted);
  EXPECT_EQ(status(formula + "forall k : S . k = j",
                   "(= (store ((as const (Array S@ Int)) 0) j@ 1) ((as const (Array S@ Int)) 1))"),
            CheckStatus::Unchecked);
}

TEST(Certificates, AreNotClaimedByAStrategyThatHasNone) {
  const Answer found = certified(parse("a & !a"), "tree/z3");
  EXPECT_EQ(found.verdict, Verdict::Unknown);
  EXPECT_THAT(found.detail, HasSubstr("no certificates"));
}

TEST(CertificateCheck, NeedsOnlyTheDefinitions) {
  const auto detail = [](const std::string& fact, const char* formula = even_counter) {
    return check_script(parse(formula), handwritten(fact)).detail;
  };
  EXPECT_EQ(detail("(= (mod x@0 2) 0)"), "");
  EXPECT_EQ(detail("false"), "the base case does not hold");
  EXPECT_EQ(detail("(= (mod x@0 4) 0)"), "the inductive step does not hold");
  EXPECT_EQ(detail("true"), "the inductive step does not hold");
  EXPECT_EQ(detail("(= (mod x@0 2) 0)", "x = 0 & G(wnext(x) = x + 2) & F(x = 1000)"),
            "the inductive step does not hold");
  EXPECT_THAT(detail("true", "G(y > 0) & F(y = 0)"), HasSubstr("the formula has no '(x@0 Int)'"));
  EXPECT_THAT(detail("true", "x = 0.0 & G(wnext(x) = x + 2) & F(x = 1001)"), HasSubstr("has no"));
}

TEST(CertificateCheck, RefusesAScriptThatSaysAnythingElse) {
  const std::string script = certified(parse(even_counter), "induction/z3").certificate;
  const auto status = [](const std::string& text, const char* formula = even_counter) {
    return check_script(parse(formula), text).status;
  };
  EXPECT_EQ(status(replaced(script, "(check-sat)", "; A remark.\n  ( check-sat )")),
            CheckStatus::Accepted);
  EXPECT_EQ(status(replaced(script, "(check-sat)", "(assert false)(check-sat)")),
            CheckStatus::Rejected);
  EXPECT_EQ(status(replaced(script, "(assert state.exists@0)", "")), CheckStatus::Rejected);
  EXPECT_EQ(status(replaced(script, "(mod x@0 2) 0", "(mod x@0 2) 1")), CheckStatus::Rejected);
  EXPECT_EQ(status(script.substr(0, script.find("(reset)"))), CheckStatus::Rejected);
  EXPECT_EQ(status(script + "(assert false)"), CheckStatus::Rejected);
  EXPECT_EQ(status(handwritten("true") + "(assert false)"), CheckStatus::Rejected);
  EXPECT_EQ(status(script, "x = 0 & G(wnext(x) = x + 2) & F(x = 1003)"), CheckStatus::Rejected);
}

TEST(CertificateCheck, NamesThePlaceOfWhatItCannotRead) {
  const auto refusal = [](const std::string& script) {
    try {
      return check_script(parse(even_counter), script).detail;
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  };
  EXPECT_THAT(refusal("(check-sat)"), HasSubstr("does not define 'depth'"));
  EXPECT_THAT(refusal(handwritten("(> x@0")), HasSubstr("proof.smt2:1:"));
  EXPECT_THAT(refusal(handwritten("(> x@1 0)")), HasSubstr("'x@1' is neither declared"));
  const std::string valid = handwritten("(= (mod x@0 2) 0)");
  for (const char* depth : {"Int 0", "Int \"1\"", "Int |1|", "Int 2/2", "Int 1.0"})
    EXPECT_THAT(refusal(replaced(valid, "Int 1", depth)), HasSubstr("from 1 to")) << depth;
  EXPECT_THAT(refusal(replaced(valid, "() Int", "7 Int")), HasSubstr("a list of parameters"));
  EXPECT_THAT(refusal(replaced(valid, "() Int", "() Foo")), HasSubstr("'depth' must be Int"));
  EXPECT_THAT(refusal(replaced(valid, ")) Bool", ")) Int")), HasSubstr("'invariant' must be Bool"));
}

TEST(Certificates, KeepAUsersNamesAsText) {
  const char* formula =
      "sort {a) b}; var {x |;\"} : {a) b}; const {1} : {a) b}; G({x |;\"} = {1} & {state.exists}) "
      "& F({x |;\"} != {1})";
  const Answer found = certified(parse(formula), "induction/z3");
  ASSERT_EQ(found.verdict, Verdict::Unsat) << found.detail;
  EXPECT_THAT(found.certificate, HasSubstr("x%20%7C%3B%22@0"));
}

}  // namespace
}  // namespace ltlrace::test
