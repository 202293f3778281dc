// What all commands share: usage errors, help, the version, the man page and the completion.
#include <gtest/gtest.h>

#include "cli/tests/program.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::test {
namespace {

class Frame : public testing::Test {
 protected:
  std::string refusal(const std::vector<std::string>& arguments) const {
    const Outcome outcome = folder.run(arguments);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    return outcome.err;
  }

  /// What bash offers for the last of the words.
  std::string offered(const std::string& words) const {
    return folder
        .shell("source <(ltlrace --bash-completion)\nCOMP_WORDS=(ltlrace " + words +
               ")\nCOMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n_ltlrace\necho \"${COMPREPLY[*]}\"")
        .out;
  }

  Sandbox folder;
};

TEST_F(Frame, UsageErrorsSayWhatWasMeant) {
  EXPECT_HAS(refusal({}), "Usage: ltlrace COMMAND");
  EXPECT_HAS(refusal({"reprot"}), "did you mean 'report'?");
  EXPECT_HAS(refusal({"merge", "a.csv", "--ot", "b.csv"}), "did you mean '--out'?");
  EXPECT_HAS(refusal({"merge", "a.csv"}), "--out is required");
  EXPECT_HAS(refusal({"compare", "a", "b", "c"}), "unexpected argument 'c'");
  EXPECT_HAS(refusal({"solve", "domain.pddl", "p.pddl"}), "its domain goes after --domain");
  EXPECT_HAS(refusal({"check", "log.csv", "rules.decl"}), "goes after -t");
  EXPECT_HAS(refusal({"solve", "net.pnml", "-f", "G p"}), "goes after --property");
  EXPECT_HAS(refusal({"solve", "-f", "F Book leave"}), "a name with blanks needs braces");
  EXPECT_HAS(refusal({"solve", "-f", "p", "--config", "pdr"}), "as in 'pdr/z3'");
  EXPECT_HAS(refusal({"compare", "a", "b", "-o", "xml"}), "markdown");
  EXPECT_HAS(refusal({"compare", "a", "b", "--threshold", "nan"}), "not 'nan'");
}

TEST_F(Frame, EveryCommandHasHelpWithExamplesAndAManPageSection) {
  const std::string manual = folder.run({"--man-page"}).out;
  for (const std::string name : {"solve", "check", "encode", "generate", "list", "bench",
                                 "frontier", "merge", "report", "compare"}) {
    const Outcome help = folder.run({name, "--help"});
    EXPECT_EQ(help.status, 0) << name;
    EXPECT_HAS(help.out, "Examples:\n  ltlrace " + name);
    EXPECT_HAS(manual, "\n.SS " + name + '\n');
  }
  EXPECT_HAS(manual, "\\-\\-effort\\-threshold PERCENT");
  EXPECT_FALSE(contains(manual, ".SS worker"));
}

TEST_F(Frame, VersionNamesTheSolvers) {
  const Outcome outcome =
      folder.shell("ltlrace --version | grep -Ec '^(ltlrace|Z3|cvc5) [0-9]+[.][0-9]+[.][0-9]+'");
  EXPECT_EQ(outcome.out, "3\n");
}

TEST_F(Frame, BashCompletesCommandsOptionsAndValues) {
  folder.write("my runs.csv", "");
  EXPECT_EQ(offered("rep"), "report\n");
  EXPECT_EQ(offered("compare --thr"), "--threshold\n");
  EXPECT_EQ(offered("compare -o m"), "markdown\n");
  EXPECT_EQ(offered("compare my"), "my runs.csv\n");
  EXPECT_EQ(offered("solve --config unravel/"), "unravel/z3 unravel/cvc5\n");
  EXPECT_EQ(offered("generate deca"), "decay\n");
  EXPECT_EQ(offered("bench qui"), "quick\n");
}

TEST_F(Frame, LostOutputIsNotSuccess) {
  const Outcome outcome = folder.shell("ltlrace --help > /dev/full");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_HAS(outcome.err, "cannot write the output");
}

TEST_F(Frame, NoFileTakesThePlaceOfAClosedStream) {
  folder.write("runs.csv", "instance,config,repetition,status,wall_s,timeout_s\na,b,1,sat,1,2\n");
  EXPECT_EQ(folder.shell("ltlrace merge runs.csv --out open.csv").status, 0);
  EXPECT_EQ(folder.shell("ltlrace merge runs.csv --out closed.csv 2>&-").status, 0);
  EXPECT_EQ(folder.read("closed.csv"), folder.read("open.csv"));
}

}  // namespace
}  // namespace ltlrace::test
