// Problems in PDDL, on the command line.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class Planning : public testing::Test {
 protected:
  Planning() {
    box_.write("toll/domain.pddl", R"((define (domain toll) (:functions (x) (paid))
      (:action walk :precondition (< (x) 6) :effect (and (increase (x) 1) (increase (paid) 0.5)))
      (:action ride :precondition (= (x) 0) :effect (and (assign (x) 6) (increase (paid) 7)))))");
    write_problem("toll/p.pddl", "(:goal (= (x) 6)) (:metric minimize (paid))");
  }

  void write_problem(const std::string& name, const std::string& rest) const {
    box_.write(name,
               "(define (problem p) (:domain toll) (:init (= (x) 0) (= (paid) 0)) " + rest + ")");
  }
  std::string shell(const std::string& script) const {
    const Outcome outcome = box_.shell(script);
    return outcome.out + outcome.err;
  }

  Sandbox box_;
};

TEST_F(Planning, PrintsAPlanThatCheckAccepts) {
  EXPECT_EQ(shell("ltlrace solve toll/p.pddl -k 1"), "SAT\n(ride)\n; 1 step, metric 7\n");
  EXPECT_THAT(shell("ltlrace solve toll/p.pddl | ltlrace check -t - toll/p.pddl"),
              StartsWith("ACCEPTED ("));
  EXPECT_EQ(shell("ltlrace solve toll/p.pddl -o json | ltlrace check -t - toll/p.pddl"),
            "ACCEPTED\n");
  EXPECT_EQ(shell("ltlrace solve toll/p.pddl -k 1 --plan out; cat out"),
            "SAT\n; 1 step, metric 7\n(ride)\n; 1 step, metric 7\n");
  EXPECT_THAT(shell("ltlrace solve toll/p.pddl -k 1 -m"), HasSubstr("(x) = 6, (paid) = 7"));
}

TEST_F(Planning, RejectsAWrongPlanOrOneWithoutTheProperty) {
  const Outcome wrong = box_.run({"check", "-t", "-", "toll/p.pddl"}, "(walk)\n(ride)\n");
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, StartsWith("REJECTED (step 2 on line 2, (ride): its precondition"));
  const std::string check = "echo '(ride)' | ltlrace check -t - toll/p.pddl --property ";
  EXPECT_THAT(shell(check + "'G({paid} < 5)'"), StartsWith("REJECTED"));
  EXPECT_THAT(shell(check + "'G({paid} < 5)' -v"), StartsWith("ACCEPTED"));
  EXPECT_THAT(shell(check + "'F {ride}'"), StartsWith("ACCEPTED"));
}

TEST_F(Planning, FindsTheDomainOrSaysHowToGiveIt) {
  write_problem("toll/more/q.pddl", "(:goal (= (x) 1))");
  write_problem("a/b/pfile1", "(:goal (= (x) 1))");
  EXPECT_THAT(shell("cd toll/more && ltlrace solve q.pddl"), StartsWith("SAT"));
  EXPECT_THAT(shell("ltlrace solve a/b/pfile1 --domain toll/domain.pddl"), StartsWith("SAT"));
  EXPECT_THAT(shell("ltlrace solve a/b/pfile1 --from pddl"), HasSubstr("give it with --domain"));
  EXPECT_THAT(shell("ltlrace solve toll/domain.pddl"), HasSubstr("this is a domain"));
  EXPECT_THAT(shell("ltlrace solve toll/p.pddl --domain lost.pddl"), HasSubstr("lost.pddl"));
  EXPECT_THAT(shell("ltlrace solve toll/p.pddl --plan toll/domain.pddl"), HasSubstr("own file"));
  EXPECT_THAT(shell("ltlrace solve -f p --optimize"), HasSubstr("is for problems in PDDL"));
}

TEST_F(Planning, WarnsOfAFunctionThatNeverHasAValue) {
  const auto solve = [&](const std::string& init) {
    box_.write("toll/q.pddl",
               "(define (problem p) (:domain toll) (:init " + init + ") (:goal (= (x) 6)))");
    return box_.run({"solve", "toll/q.pddl"});
  };
  const Outcome unpaid = solve("(= (x) 0)");
  EXPECT_EQ(unpaid.out, "UNSAT\n");
  EXPECT_THAT(unpaid.err, HasSubstr("the function 'paid' has no value here"));
  EXPECT_EQ(solve("(= (paid) 0)").err, "");  // An action assigns x.
}

TEST_F(Planning, OptimizesTheMetricOrElseTheLength) {
  const auto best = [&](const std::string& rest) {
    write_problem("toll/q.pddl", "(:goal (= (x) 6)) " + rest);
    auto answer =
        nlohmann::json::parse(shell("ltlrace solve toll/q.pddl --optimize -o json | tee a.json"));
    EXPECT_EQ(answer["optimal"], true);
    EXPECT_EQ(answer["plan"].size(), answer["plan_length"]);
    EXPECT_EQ(shell("ltlrace check -t a.json toll/q.pddl"), "ACCEPTED\n");
    return answer;
  };
  EXPECT_EQ(best("(:metric minimize (paid))")["metric"], "3");
  EXPECT_EQ(best("(:metric maximize (- (total-time) (paid)))")["metric"], "3");
  EXPECT_EQ(best("(:metric maximize (paid))")["metric"], "7");
  EXPECT_EQ(best("")["plan_length"], 1);
}

TEST_F(Planning, SaysThatAPlanWasNotProvedBest) {
  box_.write("more.pddl",
             R"((define (domain d) (:functions (x)) (:action a :effect (increase (x) 1)))
    (define (problem p) (:init (= (x) 0)) (:goal ()) (:metric maximize (x))))");
  EXPECT_THAT(shell("ltlrace solve more.pddl --optimize -t 2"),
              HasSubstr("; It could not be shown to be best: timeout"));
}

TEST_F(Planning, CertifiesThatThereIsNoPlan) {
  write_problem("toll/q.pddl", "(:goal (= (x) 7))");
  EXPECT_THAT(shell("ltlrace solve toll/q.pddl --certificate c --plan out"),
              StartsWith("UNSAT\nA checked certificate"));
  EXPECT_FALSE(box_.exists("out"));
  EXPECT_THAT(shell("ltlrace check --certificate c toll/q.pddl"), StartsWith("ACCEPTED"));
  EXPECT_EQ(shell("ltlrace convert toll/q.pddl --to ltlfmt | ltlrace solve -"), "UNSAT\n");
}

TEST_F(Planning, AnEditedDomainChangesTheDigestOfItsProblems) {
  const std::string digests =
      "ltlrace bench toll --config heuristic/z3 --overwrite --out r.csv > /dev/null 2>&1; "
      "grep -Eo ',h[0-9a-f]{16}[^,]*' r.csv";
  const std::string before = shell(digests);
  ASSERT_NE(before, "");
  EXPECT_EQ(shell(digests), before);
  EXPECT_NE(shell("echo '; edited' >> toll/domain.pddl; " + digests), before);
}

TEST_F(Planning, BenchValidatesThePlansOfOutsidePlanners) {
  const auto planner = [](const std::string& name, const std::string& plan) {
    return "[solvers." + name + "]\nformat = 'pddl'\nsat = '^found'\ncommand = ['sh', '-c', " +
           R"('grep -q :action $0 && grep -q :goal $1 && printf "found\n)" + plan +
           R"(\n"', '{domain}', '{file}'])" + "\n";
  };
  box_.write("s.toml", "configs = ['portfolio', 'good', 'bad']\nfiles = ['toll']\n" +
                           planner("good", "0: RIDE") + planner("bad", "(walk)"));
  const std::string rows = shell(
      "cd / && ltlrace bench $OLDPWD/s.toml --out $OLDPWD/r.csv "
      "> /dev/null 2>&1; cat $OLDPWD/r.csv");
  EXPECT_THAT(rows, testing::ContainsRegex("portfolio,[^\n]*,sat,"));
  EXPECT_THAT(rows, testing::ContainsRegex("good,[^\n]*,sat,"));
  EXPECT_THAT(rows, testing::ContainsRegex("bad,[^\n]*wrong[^\n]*the goal is not reached"));
  EXPECT_THAT(rows, testing::Not(HasSubstr("domain.pddl")));
}

}  // namespace
}  // namespace ltlrace::test
