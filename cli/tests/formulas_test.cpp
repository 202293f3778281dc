// The logic, check, encode, solve --core, and the limits on formulas, through the real program.
#include <gtest/gtest.h>

#include <sstream>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

const std::string counter = "x = 0 & G(wnext(x) = x + 1) & F(x = 3)";

std::string repeat(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

TEST(Logic, ThePortfolioAnswersEachFeature) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> queries = {
      {{"x = 1 & next(x) = 1 & G(wnext(wnext(x)) = wnext(x) + x) & F(x = 55)", "-k", "9", "-m"},
       "\n9      55\n"},
      {{"x = 0 & G(x = wprev(x) + 1) & F(x = 2 & Y(x = 1) & O(x = 0))"}, "SAT\n"},
      {{"enum E { A, B }; var e : E; var r : Real; var n : Int; e != A & n = 3 & r = n / 2 & p",
        "-m"},
       "0      B  3/2  3  true\n"},
      {{"f(1) = 2 & P(f(1))", "-m"}, "\nf(1) = 2\n"},
      {{"G(x > 1) -> F(x > 0)", "-v"}, "VALID\n"},
      {{"x != 7", "-v", "-m", "-k", "0"}, "NOT VALID\nstate  x\n0      7\n"},
      {{"P(0) & X !P(0)", "--flexible"}, "SAT\n"},
      {{"G X True", "--finite", "-s", "-B", "cvc5"}, "UNSAT\n"}};
  for (auto [words, expected] : queries) {
    words.insert(words.begin(), {"solve", "-f"});
    const Outcome outcome = Sandbox().run(words);
    const bool verdict = std::isupper(expected[0]) != 0;
    EXPECT_TRUE(verdict ? outcome.out == expected : contains(outcome.out, expected))
        << words[2] << "\n"
        << outcome.out << outcome.err;
  }
}

TEST(Check, ReadsAnAnswerAsItWasSolved) {
  const Sandbox box;
  const std::vector<std::vector<std::string>> queries = {
      {"-f", counter},
      {"-f", "2 * x = 1", "-d", "Real"},
      {"-f", "f(0) = 1 & X(f(0) = 2)", "--flexible"},
      {"-f", "G(x > 1) -> X(x > 0)", "--validity"}};
  for (std::vector<std::string> words : queries) {
    const std::string formula = words[1];
    words.insert(words.begin(), {"solve", "-o", "json"});
    const Outcome outcome = box.run({"check", "-t", "-", "-f", formula}, box.run(words).out);
    EXPECT_EQ(outcome.status, 0) << formula << outcome.err;
    EXPECT_TRUE(outcome.out.starts_with("ACCEPTED")) << outcome.out;
  }
}

TEST(Check, AWrongWitnessExitsWithOneAndADamagedOneWithTwo) {
  const Sandbox box;
  box.write("wrong.json", R"({"states": [{"x": "0"}, {"x": "3"}]})");
  box.write("none.json", R"({"result": "UNSAT"})");
  const Outcome wrong = box.run({"check", "-t", "wrong.json", "-f", counter});
  EXPECT_EQ(wrong.status, 1);
  EXPECT_TRUE(wrong.out.starts_with("REJECTED ('wnext(x) = x + 1'")) << wrong.out;
  const Outcome none = box.run({"check", "-t", "none.json", "-f", counter});
  EXPECT_EQ(none.status, 2);
  EXPECT_TRUE(contains(none.err, "none.json: error: there is no model")) << none.err;
  EXPECT_EQ(box.run({"check", "-t", "-"}, "p").status, 2);
}

/// One configuration of each strategy that prints SMT-LIB.
std::vector<std::string> encoders(const Sandbox& box) {
  std::vector<std::string> configs;
  std::istringstream words(box.run({"list", "configs"}).out);
  for (std::string word; words >> word;) {
    if (word.ends_with("/z3") && word != "tree/z3" && !contains(word, "+")) configs.push_back(word);
  }
  return configs;
}

TEST(Encode, BothSolverProgramsAcceptEachScriptAndAgreeWithUs) {
  // The shortest model of each has `bound` + 1 states.
  const std::vector<std::pair<std::string, int>> formulas = {
      {counter, 3},
      {"!p & (p M q) & G(p -> Y Y !p)", 2},
      {"sort {Set}; enum E { A, B }; var e : E; var {a|b\\\\ \"é\n(assert false)} : {Set};\n"
       "fun select({Set}) : Real; var n : Int; var and : Real;\n"
       "e = A & n = -7 & and = n / 2 & (exists k : Int . n = 2 * k + 1) &\n"
       "F(e = B & prev(n) mod 3 = 2 & select({a|b\\\\ \"é\n(assert false)}) < prev(and))",
       1}};
  const Sandbox box;
  ASSERT_GE(encoders(box).size(), 5U);
  for (const std::string& config : encoders(box)) {
    for (const auto& [formula, shortest] : formulas) {
      for (const int bound : {shortest - 1, shortest}) {
        const Outcome script =
            box.run({"encode", "--config", config, "-k", std::to_string(bound), "-f", formula});
        ASSERT_EQ(script.status, 0) << script.err;
        box.write("query.smt2", script.out);
        for (const char* solver : {"z3", "cvc5"}) {
          const Outcome answer = box.execute({solver, "query.smt2"});
          EXPECT_EQ(answer.out + answer.err, bound < shortest ? "unsat\n" : "sat\n")
              << config << " on " << solver << ":\n"
              << script.out;
        }
      }
    }
  }
}

TEST(Encode, TheBackEndDoesNotChangeTheText) {
  const Sandbox box;
  const auto text = [&](const std::string& config) {
    return box.run({"encode", "--config", config, "-k", "1", "-f", "p U X q"}).out;
  };
  std::istringstream words(box.run({"list", "configs"}).out);
  int others = 0;
  for (std::string word; words >> word;) {
    if (contains(word, "+") || !(word.ends_with("/cvc5") || word.ends_with("/cadical"))) continue;
    EXPECT_EQ(text(word), text(word.substr(0, word.find('/')) + "/z3")) << word;
    ++others;
  }
  EXPECT_GE(others, 8);
}

TEST(Encode, GraphvizDrawsTheTableau) {
  const Sandbox box;
  const Outcome graph = box.run(
      {"encode", "--config", "tree/z3", "-k", "1", "-f", R"(x = 0 & ({"&lt;\\n} U x > 1))"});
  const Outcome picture = box.execute({"dot", "-Tsvg"}, graph.out);
  EXPECT_EQ(picture.err, "");
  for (const char* text : {"Until", "Step", "Contradiction", "Empty: accepted", "past the bound",
                           R"({&quot;&amp;lt;\\n})"}) {
    EXPECT_TRUE(contains(picture.out, text)) << text << " in " << graph.out;
  }
}

TEST(Encode, BadRequestsAreRefused) {
  const std::vector<std::vector<std::string>> requests = {{"portfolio", "1", "name one member"},
                                                          {"unravel/z3", "1.5", "whole number"},
                                                          {"tree/z3", "50", "limit of 2,000"}};
  for (const auto& words : requests) {
    const Outcome outcome =
        Sandbox().run({"encode", "--config", words[0], "-k", words[1], "-f", "G(X p | X q | X r)"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_TRUE(contains(outcome.err, words[2])) << outcome.err;
  }
}

TEST(Core, NamesTheConjunctsThatConflictWithTheirLines) {
  const Sandbox box;
  box.write("spec", "x = 0 &\nF p &\n(y > 0 & G(wnext(x) > x)) &\nG(q -> X !q) &\nF(x < 0)\n");
  EXPECT_EQ(box.run({"solve", "--core", "spec"}).out,
            "UNSAT\nMinimal core:\n"
            "  line 1, column 1: x = 0\n"
            "  line 3, column 10: G(wnext(x) > x)\n"
            "  line 5, column 1: F(x < 0)\n");
}

TEST(Core, IsInTheJsonAnswerOfUnsatAlone) {
  const Sandbox box;
  const auto core = [&](const std::string& formula) {
    box.write("answer", box.run({"solve", "--core", "-o", "json", "-f", formula}).out);
    return box.execute({"jq", "-c", "[.core.minimal, .core.conjuncts[]?.column]", "answer"}).out;
  };
  EXPECT_EQ(core("p & q & !p"), "[true,1,9]\n");
  EXPECT_EQ(core("X False"), "[true,1]\n");
  EXPECT_EQ(core("p & q"), "[null]\n");
}

TEST(Core, SaysWhenItMayNotBeMinimal) {
  // Without the last conjunct it is still unsatisfiable, but unravel cannot prove that.
  const Outcome outcome = Sandbox().run({"solve", "--core", "--config", "unravel/z3", "-t", "6",
                                         "-f", "G(x > 3) & F(x < 2) & wX False"});
  EXPECT_TRUE(contains(outcome.out, "perhaps not minimal")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, "? line 1, column 23")) << outcome.out;
}

TEST(FormulaLimits, AHundredThousandInARowAreSolved) {
  constexpr std::size_t count = 100'000;
  std::string conjuncts = "p";
  for (std::size_t i = 0; i < count; ++i) conjuncts += " & p" + std::to_string(i);
  std::string equivalences = "X p";
  for (int i = 0; i < 200; ++i) equivalences += " <-> F q" + std::to_string(i);
  for (const std::string& text :
       {conjuncts, repeat("(", count) + "p" + repeat(")", count), repeat("!", count) + "p",
        repeat("X ", count) + "p", equivalences}) {
    EXPECT_EQ(Sandbox().run({"solve", "-t", "300", "-"}, text).out, "SAT\n") << text.substr(0, 30);
  }
}

TEST(FormulaLimits, ManyEasyConjunctsNeedNoSolver) {
  std::string bounds = "p";
  std::string chain = "p";
  std::string holes = "p";
  for (int i = 0; i < 20'000; ++i) {
    const std::string name = " & x" + std::to_string(i);
    bounds += name + " > " + std::to_string(i);
    holes += " & x != " + std::to_string(i);
    chain += name + " < x" + std::to_string(i + 1);
  }
  for (const std::string& text : {bounds, chain, holes}) {
    const Outcome outcome =
        Sandbox().run({"solve", "--config", "propagate/z3", "-o", "json"}, text);
    EXPECT_TRUE(contains(outcome.out, R"("result": "SAT")")) << outcome.out.substr(0, 400);
    EXPECT_TRUE(contains(outcome.out, R"("solver_calls": 0)")) << outcome.out.substr(0, 400);
  }
}

TEST(FormulaLimits, PastALimitTheRefusalNamesItUnderAMemoryCap) {
  const Sandbox box;
  box.write("deep", std::string(2'000'001, '('));
  box.write("exponent", "x = 1e999999999999");
  ASSERT_EQ(box.shell("truncate -s 257M large; mkdir folder").status, 0);
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"deep", "2,000,000"}, {"exponent", "100,000"}, {"large", "256 MB"}, {"folder", "a folder"}};
  const Outcome generated = box.shell("ulimit -v 2097152; ltlrace generate sum=1000000");
  EXPECT_EQ(generated.status, 2);
  EXPECT_TRUE(contains(generated.err, "limit")) << generated.err;
  for (const auto& [file, limit] : refusals) {
    const Outcome outcome = box.shell("ulimit -v 2097152; ltlrace solve " + file);
    EXPECT_EQ(outcome.status, 2) << file;
    EXPECT_TRUE(contains(outcome.err, limit)) << outcome.err;
  }
}

}  // namespace
}  // namespace ltlrace::test
