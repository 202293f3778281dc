// The checker, the witness formats, and the explicit tableau, which all go by the semantics alone.
#include <gtest/gtest.h>

#include "engine/formats/witness/format.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "support/error.h"

namespace ltlrace {
namespace {

CheckResult checked(const std::string& formula, const std::string& json, bool flexible = false) {
  Problem problem = parse(formula, {.flexible = flexible});
  return check(problem, read_witness(json, "w.json", problem));
}

/// On the word in which x is 1, 2, 3.
bool holds(const std::string& formula) {
  return checked("var x : Int; " + formula, R"({"states": [{"x": 1}, {"x": 2}, {"x": 3}]})")
             .status == CheckStatus::Accepted;
}

const std::string office =
    "sort Job; enum Status { Open, Closed }; var job : Job; var status : Status;\n"
    "const none : Job; fun pay(Job) : Real; pred senior(Job);\n"
    "job = none & X(status = Closed & pay(job) > 1 & senior(job))";
const std::string office_json = R"({"size": 2, "states": [
  {"job": "Job#0", "status": "Open"},
  {"job": "Job#1", "status": "Closed"}],
 "constants": {
  "none": "Job#0"},
 "functions": {
  "pay": {"table": [
    {"arguments": ["Job#1"], "value": "3/2"}], "otherwise": "0"}},
 "predicates": {
  "senior": {"table": [], "otherwise": "true"}},
 "domains": {
  "Job": 2}})";

TEST(Witness, StrengthBelongsToTheAtom) {
  for (const char* formula :
       {"X X(wnext(x) != 1 & wnext(x) = 1)", "X X !(next(x) = next(x))",
        "X X !(next(x) > wnext(x))", "X X(wnext(next(x)) = 9)", "X !(wnext(next(x)) = 9)",
        "X(next(wnext(x)) = 9)", "wprev(x) = 9 & !(prev(x) = prev(x))", "next(prev(x)) = 1",
        "G(wnext(x) = x + 1)"}) {
    EXPECT_TRUE(holds(formula)) << formula;
    EXPECT_FALSE(holds("!(" + std::string(formula) + ")")) << formula;
  }
}

TEST(Witness, DivisionIsAsInSmtLib) {
  EXPECT_TRUE(holds("-7 div 2 = -4 & -7 mod 2 = 1 & 7 div -2 = -3 & -7 div -2 = 4 & 7 mod -2 = 1"));
  const std::string json = R"({"states": [{}],
      "by_zero": {"div": {"table": [{"arguments": [3], "value": 7}], "otherwise": 1}}})";
  EXPECT_EQ(checked("3 div 0 = 7 & 4 div 0 = 1 & 3 mod 0 = 0", json).status, CheckStatus::Accepted);
}

TEST(Witness, ASolverSettlesQuantifiersOverNumbers) {
  EXPECT_TRUE(holds("!(exists a : Int . x = a + a) & X(exists a : Int . x = a + a)"));
  EXPECT_FALSE(holds("G(forall a : Int . (a > x -> a >= wnext(x) + 1))"));
  const std::string json = R"({"states": [{}], "functions": {"f": {"parameters": ["n"],
      "definition": "ite(n < 0, 0, n + 1) ", "table": [{"arguments": [5], "value": 5}]}}})";
  EXPECT_EQ(checked("forall a . f(a) >= a", json).status, CheckStatus::Accepted);
  EXPECT_EQ(checked("forall a . f(a) > a", json).status, CheckStatus::Rejected);
}

TEST(Witness, IsUncheckedOnlyIfAnUnsettledQuantifierMatters) {
  const auto status = [](const std::string& formula) {
    Problem problem = parse(formula);
    return check_witness(problem, {.length = 1}, [](Term) { return std::nullopt; }).status;
  };
  EXPECT_EQ(status("forall a . a * a >= x"), CheckStatus::Unchecked);
  EXPECT_EQ(status("(forall a . a * a >= x) | x = 0"), CheckStatus::Accepted);
  EXPECT_EQ(status("(forall a . a * a >= x) & x = 1"), CheckStatus::Rejected);
}

TEST(Witness, ARejectionNamesTheAtomTheStateAndTheValues) {
  EXPECT_EQ(checked("x = 1 &\nG(wnext(x) = x + 1)", R"({"states": [{"x": 1}, {"x": 2}, {"x": 5}]})")
                .detail,
            "'wnext(x) = x + 1' (from line 2, column 1) is false in state 1, where wnext(x) is 5 "
            "and x + 1 is 3");
}

TEST(Witness, AValueOutsideItsSortIsRejected) {
  Problem problem = parse("0 < x & x < 1");
  const Witness witness{.length = 1,
                        .variables = {{problem.symbols[0], std::vector<Value>{Number(1) / 2}}}};
  EXPECT_EQ(check(problem, witness).status, CheckStatus::Rejected);
}

TEST(Witness, FlexibleFunctionsTakeTheStateFirst) {
  const std::string json = R"({"states": [{}, {}], "functions": {"f": {"otherwise": 1,
      "table": [{"arguments": [1, 0], "value": 2}]}}})";
  EXPECT_EQ(checked("f(0) = 1 & X(f(0) = 2) & next(f(0)) = 2", json, true).status,
            CheckStatus::Accepted);
}

TEST(Witness, AMillionStatesAreCheckedToTheLast) {
  Problem problem = parse("x = 0 & G(wnext(x) = x + 1 & F(x = 999999) & O(x = 0))");
  Witness witness{.length = 1'000'000};
  std::vector<Value>& values = witness.variables[problem.symbols[0]];
  while (values.size() < witness.length) values.emplace_back(std::ssize(values));
  EXPECT_EQ(check(problem, witness).status, CheckStatus::Accepted);
  values.back() = 7;
  EXPECT_EQ(check(problem, witness).status, CheckStatus::Rejected);
}

TEST(WitnessFormat, JsonIsWrittenAsItIsStored) {
  Problem problem = parse(office);
  const Witness witness = read_witness(office_json, "w.json", problem);
  EXPECT_EQ(check(problem, witness).status, CheckStatus::Accepted);
  EXPECT_EQ(witness_json(problem, witness), office_json);
}

TEST(WitnessFormat, TheTableNamesValuesAndListsFunctions) {
  Problem problem = parse(office);
  EXPECT_EQ(witness_table(problem, read_witness(office_json, "w.json", problem)),
            "state  job    status\n"
            "0      Job#0  Open\n"
            "1      Job#1  Closed\n\n"
            "none = Job#0\n"
            "pay(Job#1) = 3/2\n"
            "pay(_) = 0  otherwise\n"
            "senior(_) = true\n"
            "Job = { Job#0, Job#1 }\n");
}

TEST(WitnessFormat, NumbersThatPeopleTypeAreExact) {
  EXPECT_EQ(checked("10 * x = 1.0 & y = -1e-30 & z = 123456789012345678901234567890 & p",
                    R"({"size": 1.0, /* edited */ "states": [{"x": 0.1, "y": "-1e-30", "p": true,
                        "z": 123456789012345678901234567890}]})")
                .status,
            CheckStatus::Accepted);
}

TEST(WitnessFormat, NamesStayText) {
  Problem problem = parse(R"(enum E { {"é"} }; var {a"\\} : E; {a"\\} = {"é"})");
  const std::string json = witness_json(problem, {.length = 1});
  EXPECT_NE(json.find(R"({"a\"\\": "\"é\""})"), std::string::npos) << json;
  EXPECT_EQ(read_witness(json, "w.json", problem).length, 1U);
}

TEST(WitnessFormat, ADamagedWitnessGetsTheCauseAndThePlace) {
  const std::vector<std::array<std::string, 3>> edits = {
      {R"("size": 2)", R"("size": 3)", "'size' is 3, but 'states' holds 2"},
      {R"(, "status": "Open")", "", "state 0 has no value for 'status'"},
      {R"(, "status": "Closed")", "", "state 1 has no value for 'status'"},
      {R"("status": "Open")", R"("statsu": "Open")", "did you mean 'status'?"},
      {R"("Open")", R"("Open", "status": "Open")", "states[0].status: this is given twice"},
      {R"("Closed")", R"("Shut")", "states[1].status: 'Shut' is not a value of sort Status"},
      {R"("Closed")", "[1]", "states[1].status: expected a value"},
      {R"("3/2")", R"("3/0")", "functions.pay.table[0].value: '3/0' is not a value of sort Real"},
      {R"(["Job#1"])", "[]", "functions.pay.table[0]: expected 1 argument"},
      {R"(, "otherwise": "0")", "", "functions.pay: give either"},
      {R"("none": "Job#0")", "", "no value for 'none'"},
      {R"("Job": 2)", R"("Job": 1)", "a value of 'job' is not of the right sort"},
      {R"("Job": 2)", "", "how many elements 'Job' has"},
      {R"("Open"},)", R"("Open"})", "w.json:3:3: error: this is not JSON: unexpected '{'"},
      {"2}}", "2}", "ends too soon"}};
  for (const auto& [old_text, new_text, message] : edits) {
    std::string json = office_json;
    json.replace(json.find(old_text), old_text.size(), new_text);
    try {
      checked(office, json);
      ADD_FAILURE() << "no error for " << json;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(message), std::string::npos) << error.what();
    }
  }
}

TEST(Tree, FindsAShortestModelOrNoneInTheWholeLogic) {
  const std::vector<std::pair<std::string, std::size_t>> lengths = {
      {office, 2},
      {"x = 1 & next(x) = 1 & G(wnext(wnext(x)) = wnext(x) + x) & F(x = 55)", 10},
      {"x = 0 & G(x = wprev(x) + 1) & F(x > 0 & Y(x > 1 & O(x = 0 & X X X X p)))", 5},
      {"enum E { A, B }; fun f(E) : E; forall e : E . (f(e) != e)", 1},
      {"enum E { A, B }; var e : E; e != A & e != B", 0},
      {"x div 0 = 1 & X(x div 0 = 2)", 2},
      {"f(0) = 1 & X(f(0) = 2)", 0},
      {"x = 3 & G(exists a . x = a + a)", 0}};
  for (const Backend backend : {Backend::Z3, Backend::Cvc5}) {
    for (const auto& [formula, length] : lengths) {
      Problem problem = parse(formula);
      const Answer answer = solve(problem, {"tree", backend}, {.bound = 12});
      EXPECT_EQ(answer.verdict, length > 0 ? Verdict::Sat : Verdict::Unsat) << formula;
      EXPECT_EQ(answer.witness.value_or(Witness()).length, length) << formula;
    }
  }
}

TEST(Tree, HasNoPruneRule) {
  Problem problem = parse("G(x > 3) & F(x < 2)");
  EXPECT_EQ(solve(problem, {"tree"}, {.bound = 9}).detail, "no model of at most 10 states");
}

}  // namespace
}  // namespace ltlrace
