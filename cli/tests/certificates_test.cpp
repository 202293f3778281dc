// solve --certificate, check --certificate and bench --certify
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"

namespace ltlrace::test {
namespace {

using testing::HasSubstr;

const std::string odd_goal = "x = 0 & G(wnext(x) = x + 2) & F(x = 1001)";

TEST(Certificate, IsConfirmedByCheckAndByBothSolvers) {
  const Sandbox box;
  for (const std::string& formula :
       {odd_goal, std::string("G(a -> X b) & F a & G !b"),
        std::string("enum E { A, B }; var e : E; G(e != A & f(x) > 1 / y) & F(e != B)")}) {
    const Outcome solved =
        box.run({"solve", "--certificate", "c.smt2", "-o", "json", "-f", formula});
    EXPECT_EQ(nlohmann::json::parse(solved.out)["certified"], true) << solved.out;
    EXPECT_EQ(box.run({"check", "--certificate", "c.smt2", "-f", formula}).status, 0);
    EXPECT_EQ(box.shell("z3 c.smt2 && cvc5 c.smt2").out, "unsat\nunsat\nunsat\nunsat\n");
    EXPECT_NE(
        box.run({"check", "--certificate", "c.smt2", "-f", "x = 0 & G(a | b) & F(x = 4)"}).status,
        0);
  }
}

TEST(Certificate, CheckEndsAtItsTimeLimit) {
  const Sandbox box;
  const Outcome idle = box.shell("mkfifo c; ltlrace check --certificate c --timeout 0.2 -f p");
  EXPECT_EQ(idle.out, "UNCHECKED (timeout; --timeout sets the limit)\n");
  EXPECT_EQ(idle.status, 1);
}

TEST(Certificate, OfValidityIsCheckedAsSuch) {
  const Sandbox box;
  const std::string valid = "G(x > 1) -> F(x > 0)";
  EXPECT_EQ(box.run({"solve", "-v", "--certificate", "c.smt2", "-f", valid}).out,
            "VALID\nA checked certificate is in c.smt2\n");
  EXPECT_EQ(box.run({"check", "-v", "--certificate", "c.smt2", "-f", valid}).out,
            "ACCEPTED (the formula is valid)\n");
  EXPECT_EQ(box.run({"check", "--certificate", "c.smt2", "-f", valid}).status, 1);
}

TEST(Certificate, ComesFromAnotherMemberOrIsSaidToBeMissing) {
  const Sandbox box;
  const auto answer = [&](const char* config, const std::string& formula) {
    return nlohmann::json::parse(box.run({"solve", "--certificate", "c.smt2", "--config", config,
                                          "-o", "json", "-f", formula})
                                     .out);
  };
  const auto alone = answer("tree/z3", "a & X b & G !b");
  EXPECT_EQ(alone["result"], "UNSAT");
  EXPECT_EQ(alone["certified"], false);
  EXPECT_THAT(alone["certificate_reason"].get<std::string>(), HasSubstr("no certificates"));
  EXPECT_EQ(answer("portfolio", "F(x = 1)")["certified"], false);
  EXPECT_EQ(box.shell("ls").out, "");
  EXPECT_EQ(answer("tree/z3+induction/z3", "a & X b & G !b")["certificate_config"], "induction/z3");
}

TEST(Certificate, NeedsAPlaceThatCanBeWritten) {
  const Sandbox box;
  box.shell("echo 'a & !a' > f.ltlf");
  for (const char* path : {"missing/c.smt2", ".", "f.ltlf"}) {
    EXPECT_EQ(box.run({"solve", "--certificate", path, "f.ltlf"}).status, 2) << path;
  }
  EXPECT_EQ(box.shell("cat f.ltlf").out, "a & !a\n");
  EXPECT_EQ(box.run({"check", "f.ltlf"}).status, 2);
}

TEST(Certificate, IsSoughtForEachUnsatOfABench) {
  const Sandbox box;
  const Outcome outcome = box.shell(
      "echo 'a & X b & G !b' > no.ltlfmt; "
      "ltlrace bench no.ltlfmt --family counter=2 --config induction/z3 --config "
      "tree/z3 --certify -q --out r.csv >/dev/null &&"
      R"( awk -F , 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "certified") c = NF - i; next } { print $2, $6, $9, $(NF - c) }' r.csv | sort)");
  EXPECT_EQ(
      outcome.out,
      "counter-2 induction/z3 sat \ncounter-2 tree/z3 sat \nno.ltlfmt induction/z3 unsat yes\n"
      "no.ltlfmt tree/z3 unsat no\n");
}

}  // namespace
}  // namespace ltlrace::test
