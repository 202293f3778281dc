// Other tools' files, from the command line.
#include <gtest/gtest.h>

#include "cli/tests/program.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

std::string example(const std::string& name) { return source_dir() + "/examples/" + name; }

TEST(FormatsCli, EachExampleGetsItsVerdictAndItsWitnessPassesCheck) {
  const Sandbox folder;
  EXPECT_EQ(folder.run({"solve", example("tank.vmt")}).out, "UNSAT\n");
  for (const auto& [from, name] : {std::pair{"horn", "gcd.smt2"},
                                   {"spot", "door.spot"},
                                   {"ltlf2dfa", "shipping.ltlf2dfa"},
                                   {"aaltaf", "arbiter.aaltaf"}}) {
    const std::string answer =
        folder.run({"solve", "-o", "json", "--from", from, example(name)}).out;
    EXPECT_EQ(folder.run({"check", "-t", "-", example(name)}, answer).out, "ACCEPTED\n") << name;
  }
}

TEST(FormatsCli, ACounterexampleMustBeAModelAndLackTheProperty) {
  const Sandbox folder;
  const std::string answer =
      folder.run({"solve", "-v", "-o", "json", "-f", "G(x > 0)", "--property", "x > 1"}).out;
  const auto checked = [&](const std::string& model, const std::string& property) {
    return folder.run({"check", "-t", "-", "-f", model, "--property", property}, answer).out;
  };
  EXPECT_EQ(folder.run({"check", "-t", "-", "-f", "G(x > 0)"}, answer).out,
            "ACCEPTED (the property is false on this trace)\n");
  EXPECT_TRUE(contains(checked("G(x > 0)", "x > 0"), "REJECTED (the property holds"));
  EXPECT_TRUE(checked("G(x > 1)", "x > 1").starts_with("REJECTED"));
}

TEST(FormatsCli, ACoreNamesTheProperty) {
  const Outcome outcome =
      Sandbox().run({"solve", "--core", "--from", "spot", "-f", "F b & G a", "--property", "F !a"});
  EXPECT_EQ(outcome.out, "UNSAT\nMinimal core:\n  line 1, column 7: G a\n  the property: F !a\n");
}

TEST(FormatsCli, ValidityOfASystemNeedsAProperty) {
  const Outcome outcome = Sandbox().run({"solve", "-v", example("tank.vmt")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "--property")) << outcome.err;
}

TEST(FormatsCli, Z3SolvesTheWrittenClausesWithTheOppositeVerdict) {
  const Sandbox folder;
  const auto z3_on = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"convert", "--to", "horn"});
    folder.write("clauses.smt2", folder.run(words).out);
    return folder.shell("z3 clauses.smt2").out;
  };
  EXPECT_EQ(z3_on({example("tank.vmt")}), "sat\n");
  EXPECT_EQ(z3_on({example("gcd.smt2")}), "unsat\n");
  EXPECT_EQ(z3_on({"-f", "x = 0.5 & G(wnext(x) = x + 1) & F(x > 3 & Y(x < 3))"}), "unsat\n");
  EXPECT_EQ(z3_on({"-f", "(p U q) & G !q"}), "sat\n");
  EXPECT_EQ(z3_on({"-v", "-f", "x = 0 & G(wnext(x) > x)", "--property", "G(x >= 0)"}), "sat\n");
}

TEST(Validity, SaysWhenItHoldsOnlyBecauseThereIsNoModel) {
  const Sandbox box;
  const Outcome vacuous =
      box.run({"solve", "-v", "-o", "json", "-f", "p & !p", "--property", "G q"});
  EXPECT_TRUE(contains(vacuous.out, R"("vacuous": true)")) << vacuous.out;
  EXPECT_EQ(vacuous.err, "note: formula has no model, so every property is vacuously valid\n");
  const Outcome plain = box.run({"solve", "-v", "-f", "G q", "--property", "q"});
  EXPECT_EQ(plain.out + plain.err, "VALID\n");
}

}  // namespace
}  // namespace ltlrace::test
