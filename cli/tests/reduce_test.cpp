#include <fmt/format.h>

#include "cli/tests/bench_fixture.h"

namespace ltlrace::test {
namespace {

class Reduce : public Bench {
 protected:
  /// What `reduce` leaves of the file, for a solver that is this script.
  std::string reduced(const std::string& script, const std::string& name, const std::string& text,
                      const std::string& flags, const std::string& keys = "") {
    suite(script, "", keys);
    box_.write(name, text);
    outcome_ = shell(fmt::format("ltlrace reduce {} --suite s.toml --config fake {}", name, flags));
    return shell("cat small*").out;
  }

  Outcome outcome_;
};

TEST_F(Reduce, BringsFortyConjunctsDownToTheTrigger) {
  std::string text = "# expect: sat\n";
  for (int i = 0; i < 40; ++i) {
    text += fmt::format("G(p{0} -> F(x{0} + 3 * y > {0})) & ", i);
    if (i == 27) text += "F(q | (a + 12) mod 1234 = b) & ";
  }
  EXPECT_EQ(reduced("grep -Eq 'mod [0-9]{3}' $1 && kill -SEGV $$; echo SAT", "big.ltlfmt",
                    text + "r", "--out small.ltlfmt"),
            "0 mod 100 = 0\n");
  EXPECT_EQ(outcome_.status, 0) << outcome_.err;
  EXPECT_EQ(box_.read("big.ltlfmt"), text + "r");
}

TEST_F(Reduce, KeepsTheSortsThatAnArrayNeeds) {
  EXPECT_EQ(reduced("grep -q 'bvxor(s\\[' $1 && exit 3; echo SAT", "big.ltlfmt",
                    "enum E { A, B }; sort Job; var s : Array[E, Bits[8]]; var j : Job; "
                    "G(j = next(j) & F(bvxor(s[B], 200) + 7 > 3))",
                    "--out small.ltlfmt --match 'status 3'"),
            "enum E { A, B };\nvar s : Array[E, Bits[8]];\n0 < bvxor(s[A], 0)\n");
}

TEST_F(Reduce, DoesNotSlipToAnotherCrash) {
  const std::string script =
      "grep -q 'U' $1 || { echo other >&2; exit 3; }; echo \"bad at $(wc -c <$1)\" >&2; exit 3";
  EXPECT_EQ(reduced(script, "big.ltlf", "G(a U (b & c)) & F d", "--out small"), "a U a\n");
}

TEST_F(Reduce, KeepsAVerdictThatIsContradicted) {
  EXPECT_EQ(reduced("grep -q wX $1 && echo UNSAT || echo SAT", "big.ltlf",
                    "F(a & wX(b | c)) & G(c -> a)", "--out small --against unravel/cvc5"),
            "wX True\n");
}

TEST_F(Reduce, KeepsAFalseWitness) {
  const std::string script = R"(echo SAT; echo '{"model": {"size": 1, "states": [{}]}}')";
  EXPECT_EQ(reduced(script, "big.ltlf", "True & X(True | False)", "--out small", "witness = true"),
            "False\n");
  EXPECT_TRUE(contains(outcome_.err, "gives wrong")) << outcome_.err;
}

TEST_F(Reduce, KeepsTheFormatOfTheFile) {
  const std::string script = "grep -q -e '(mod ' -e Precedence -e ' U ' $1 && exit 3; echo SAT";
  EXPECT_EQ(reduced(script, "big.smt2",
                    "(set-logic QF_LIA)\n(set-info :status sat)\n(declare-const x Int)\n"
                    "(assert (and (> x 3) (= (mod x 7) 2)))\n(check-sat)\n",
                    "--out small.smt2 --match 'status 3'")
                .find("(> x 3)"),
            std::string::npos);
  EXPECT_EQ(
      reduced(script, "big.decl", "activity a\nactivity b\nactivity c\nInit[c]\nPrecedence[a, b]\n",
              "--out small.decl; s=$?; rm small.smt2; exit $s")
          .find("Init"),
      std::string::npos);
  EXPECT_TRUE(contains(box_.read("small.decl"), "Precedence[a, b]")) << outcome_.err;
  EXPECT_EQ(reduced(script, "big.txt", "GFa && (b U !c)", "--from spot --out small; rm small.decl"),
            "b U b\n");
}

TEST_F(Reduce, WritesNothingWithoutAFailure) {
  EXPECT_EQ(reduced("echo SAT", "big.ltlf", "F a", "--out small"), "");
  EXPECT_EQ(outcome_.status, 2);
  EXPECT_TRUE(contains(outcome_.err, "no failure to keep: fake gives sat")) << outcome_.err;
  reduced("exit 3", "big.ltlf", "F a", "--out big.ltlf");
  EXPECT_TRUE(contains(outcome_.err, "is one of the inputs")) << outcome_.err;
}

TEST_F(Reduce, KeepsTheSmallestFormulaWhenInterrupted) {
  suite("grep -q 'd' $1 && { grep -q a $1 || grep -q c $1 || exec sleep 200; exit 3; }; echo SAT");
  box_.write("big.ltlf", "a & b & c & d");
  const Outcome outcome = shell(R"(
      start_marked ltlrace reduce big.ltlf --suite s.toml --config fake -j 1 --out small; parent=$!
      await has_marked 'sleep 200'; kill -INT $parent
      wait $parent; status=$?; await none_marked && exit $status)");
  EXPECT_EQ(outcome.status, 130) << outcome.err;
  EXPECT_TRUE(contains(box_.read("small"), "d"));
}

}  // namespace
}  // namespace ltlrace::test
