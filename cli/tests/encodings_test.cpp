// A user's own encodings and preprocessors, as a suite defines them.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class UserPrograms : public testing::Test {
 protected:
  /// Defines `mine` by a shell script, which gets the file and the bound.
  void encode_with(const std::string& script) const {
    box_.write("own/encode.sh", script);
    box_.write("own/s.toml", R"(
      families = { counter = 3 }
      [encodings.mine]
      command = ["sh", "encode.sh", "{file}", "{k}"]
      [backends.piped]
      command = ["z3", "-in"]
      [variants.simplified]
      config = "doubling/z3"
      preprocess = ["sh", "encode.sh", "{file}"]
      [variants.all-simplified]
      config = "portfolio"
      preprocess = ["sh", "encode.sh", "{file}"])");
  }

  Outcome solve(const std::string& config, const std::string& formula,
                std::vector<std::string> more = {}) const {
    more.insert(more.begin(),
                {"solve", "--suite", "own/s.toml", "--config", config, "-f", formula});
    return box_.run(more);
  }

  const Sandbox box_;
};

/// For `x = 0 & G(wnext(x) = x + 1) & F(x = 2)`.
const std::string counting_query = R"sh(query() {
  for i in $(seq 0 "$1"); do echo "(declare-const |x@$i| Int) (assert (= |x@$i| $i))"; done
  echo "(assert (= |x@$1| 2)) (check-sat)"
}
echo started >>starts
)sh";
const std::string counting = "x = 0 & G(wnext(x) = x + 1) & F(x = 2)";

TEST_F(UserPrograms, AnEncodingRunsOnEachBackEndAndIsMeasured) {
  encode_with(counting_query + "query $2");
  for (const char* config : {"mine/z3", "mine/cvc5:seed=3", "mine/piped"}) {
    const auto answer =
        nlohmann::json::parse(solve(config, counting, {"-o", "json", "--stats"}).out);
    EXPECT_EQ(answer["witness_checked"], true) << answer;
    EXPECT_EQ(answer["model"]["states"][2]["x"], "2");
    EXPECT_EQ(answer["solver_calls"], 3);
    EXPECT_GT(answer["effort"], 0);
    EXPECT_GT(answer["stats"]["terms"], 0);
    EXPECT_GT(answer["stats"]["encode_s"], 0);
  }
}

TEST_F(UserPrograms, AProgramThatSaysSoIsStartedOnce) {
  encode_with(counting_query +
              "echo '(set-info :persistent true)'; query $2; while read -r k; do query $k; done");
  EXPECT_EQ(solve("mine/z3", counting).out, "SAT\n");
  EXPECT_EQ(box_.read("starts"), "started\n");
}

TEST_F(UserPrograms, AFalseWitnessIsWrongAndNoQueryProvesAnything) {
  encode_with("echo '(declare-const |x@0| Int) (assert (= |x@0| 7))'");
  const Outcome lied = solve("mine/z3", counting);
  EXPECT_EQ(lied.status, 1);
  EXPECT_THAT(lied.out,
              AllOf(StartsWith("UNKNOWN"), HasSubstr("has a model that is none of the formula")));
  EXPECT_EQ(box_.run({"bench", "own/s.toml", "--config", "mine/z3", "--out", "r.csv"}).status, 1);
  EXPECT_THAT(box_.read("r.csv"), AllOf(HasSubstr(",wrong,"), HasSubstr("encode.sh")));
  EXPECT_EQ(solve("mine/z3+doubling/z3", counting).out, "SAT\n");

  encode_with("echo '(assert false)'");
  EXPECT_EQ(solve("mine/z3", "False", {"-k", "2"}).out,
            "UNKNOWN (the encoding 'mine' gave no model of at most 3 states)\n");
}

TEST_F(UserPrograms, AFailureNamesTheProgram) {
  for (const auto& [script, message] : std::vector<std::pair<std::string, std::string>>{
           {"echo '(assert false)'; echo oops >&2; exit 4", "oops"},
           {"kill -SEGV $$", "crashed with"},
           {"echo hello", "its output:1:1"},
           {"true", "its output is empty"},
           {"echo '(assert (= y 1))'", "'y' is neither declared"},
           {"echo '(declare-const |x@0| Bool) (assert |x@0|)'", "other sorts"},
           {"echo '(set-info :persistent true) (assert false) (check-sat)'",
            "before (check-sat)"}}) {
    encode_with(script);
    const Outcome outcome = solve("mine/z3", counting);
    EXPECT_EQ(outcome.status, 3) << script;
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("the encoding 'mine'"), HasSubstr(message)));
  }
  encode_with("exec sleep 60");
  EXPECT_THAT(solve("mine/z3", counting, {"-t", "0.3"}).out, StartsWith("UNKNOWN (timeout"));
}

TEST_F(UserPrograms, ABadTableIsRefusedAtItsPlace) {
  for (const auto& [table, message] : std::vector<std::pair<std::string, std::string>>{
           {"[encodings.mine]\ncomand = ['a']", "did you mean 'command'?"},
           {"[encodings.mine]\nformat = 'vmt'", "has no command"},
           {"[encodings.mine]\ncommand = ['a']\nformat = 'horn'", R"("ltlfmt" or "vmt")"},
           {"[encodings.mine]\ncommand = ['a', '{flie}']", "{flie}"},
           {"[encodings.pdr]\ncommand = ['a']", "built-in strategy"},
           {"[variants.v]\nconfig = 'pdr/z3'\npreprocess = 'a'", "write a list"}}) {
    box_.write("own/s.toml", "families = { counter = 3 }\n" + table);
    const Outcome outcome = solve("mine/z3", "p");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("s.toml:"), HasSubstr(message)));
  }
}

TEST_F(UserPrograms, TheExampleFindsShortestModelsThroughVmt) {
  const std::string suite = source_dir() + "/examples/encoding/suite.toml";
  for (const auto& [formula, size] : std::vector<std::pair<std::string, int>>{
           {"enum E { A, B }; var e : E; const c : Real; e = A & F(e = B & Y Y({a b} > c + 0.5))",
            3},
           {"sort S; var s : S; fun f(S) : Int; f(s) = 1 & X(f(s) = 2) & G(wnext(and_) = and_)", 2},
           {"x = 0 & G(wnext(x) = x + 1) & F(exists y : Int . (y > 1 & x = y + y))", 5}}) {
    const Outcome found =
        box_.run({"solve", "--suite", suite, "--config", "mine/z3", "-o", "json", "-f", formula});
    EXPECT_EQ(nlohmann::json::parse(found.out)["model"]["size"], size) << found.out;
    EXPECT_EQ(box_.run({"check", "-t", "-", "-f", formula}, found.out).out, "ACCEPTED\n");
  }
}

TEST_F(UserPrograms, AVariantSolvesWhatItsPreprocessorPrints) {
  encode_with("sed 's/x = 2/x = 3/' $1");
  for (const char* config : {"simplified", "all-simplified"}) {
    EXPECT_THAT(solve(config, "x = 2 & x > 2").out,
                StartsWith("SAT\nThe witness is unchecked: the formula from"));
    EXPECT_EQ(solve(config, "x = 2 & x < 3").out, "UNSAT\n");
    EXPECT_EQ(solve(config, "x = 1 & f(x) = 4 & wX False", {"-m"}).out.substr(0, 18),
              "SAT\nstate  x\n0    ");
  }
  encode_with("echo 'x = '");
  EXPECT_THAT(solve("simplified", "p").out,
              HasSubstr("the preprocessor of 'simplified' printed no formula"));
}

}  // namespace
}  // namespace ltlrace::test
