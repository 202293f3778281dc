#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

const std::string claims_net = source_dir() + "/examples/processes/claims.pnml";

json analysis_of(const Sandbox& folder, std::vector<std::string> words) {
  words.insert(words.begin(), {"analyze", "-o", "json", "-t", "300"});
  const Outcome outcome = folder.run(words);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return json::parse(outcome.out);
}

TEST(Analyze, GivesACounterexampleThatCheckAccepts) {
  const Sandbox folder;
  const json answer = analysis_of(folder, {claims_net});
  EXPECT_EQ(answer["result"], "UNSOUND");
  EXPECT_EQ(answer["can_complete"], false);
  EXPECT_EQ(answer["completes_properly"], true);
  EXPECT_EQ(answer["dead_transitions"], json::array());
  EXPECT_EQ(answer["undecided"], json::array());
  folder.write("run.json", answer["counterexamples"]["can_complete"].dump());
  EXPECT_EQ(folder.run({"check", "-t", "run.json", claims_net, "--property", "F deadlock"}).out,
            "ACCEPTED\n");
}

TEST(Analyze, InitialZeroReachesWorkersAndSavedWitnesses) {
  const Sandbox folder;
  folder.write("n.pnml", R"(<pnml><net><place id="i"><initialMarking tokens="1"/></place>
    <place id="o"><finalMarking tokens="1"/></place><transition id="t" guard="x > 0"/>
    <arc source="i" target="t"/><arc source="t" target="o"/>
    <variables><variable type="Real"><name>x</name></variable></variables></net></pnml>)");
  EXPECT_EQ(analysis_of(folder, {"n.pnml"})["dead_transitions"], json::array());
  EXPECT_EQ(analysis_of(folder, {"n.pnml", "--initial", "zero"})["dead_transitions"], json({"t"}));
  EXPECT_EQ(folder.run({"solve", "n.pnml", "--initial", "zero"}).out, "UNSAT\n");
  json saved = json::parse(
      folder.run({"solve", "-o", "json", "--partial", "--initial", "zero", "n.pnml"}).out);
  saved["model"]["states"][0]["x"] = "-1";
  folder.write("run.json", saved.dump());
  EXPECT_EQ(folder.run({"check", "-t", "run.json", "n.pnml"}).status, 1);
  EXPECT_EQ(folder.run({"check", "-t", "run.json", "--initial", "any", "n.pnml"}).status, 0);
}

TEST(Analyze, ReportsFlawsOfRequirementsByNameAndExercisesTheRest) {
  const Sandbox folder;
  folder.write("r.ltlfmt", R"(require grows := x = 0 & G(wnext(x) >= x);
    require alarm := G(x < 0 -> F ring);
    require {../stop it} := G(x > 10 -> F stop);)");
  const json answer = analysis_of(folder, {"r.ltlfmt", "--traces", "out"});
  EXPECT_EQ(answer["result"], "CONSISTENT");
  EXPECT_EQ(answer["redundant"], json({"alarm"}));
  EXPECT_EQ(answer["vacuous"], json({"alarm"}));
  EXPECT_FALSE(answer.contains("longest_model"));
  EXPECT_EQ(answer["traces"],
            json({{"grows", "out/grows.csv"}, {"../stop it", "out/stop_it.csv"}}));
  EXPECT_EQ(
      folder.run({"check", "-t", "out/stop_it.csv", "r.ltlfmt", "--property", "F(x > 10)"}).status,
      0);
}

TEST(Analyze, WritesAWitnessWhereNoLogCanHoldTheTrace) {
  const Sandbox folder;
  const std::string text = "require a := G(p -> f(x) > 1);";
  EXPECT_EQ(analysis_of(folder, {"-f", text, "--traces", "."})["traces"]["a"], "./a.json");
  EXPECT_EQ(folder.run({"check", "-t", "a.json", "-f", text}).status, 0);
}

TEST(Analyze, AssumesTheFinalFormulaAndNamesOnlyRequirements) {
  const Sandbox folder;
  const std::string named = "require a := F p; require b := F q; require c := G(p -> r); ";
  const json answer = analysis_of(folder, {"-f", named + "G !r"});
  EXPECT_EQ(answer["result"], "INCONSISTENT");
  EXPECT_EQ(answer["conflict"], json({"a", "c"}));
  EXPECT_EQ(analysis_of(folder, {"-f", named + "s & !s"})["conflict"], json::array());
  EXPECT_EQ(analysis_of(folder, {"-f", "p & F q & !p"})["conflict"],
            json({"line 1, column 1", "line 1, column 11"}));
}

TEST(Analyze, WarnsOfModelsThatAreAllShort) {
  const Sandbox folder;
  EXPECT_EQ(analysis_of(folder, {"-f", "G(wnext(x) > x) & G(wnext(x) < x)"})["longest_model"], 1);
  EXPECT_THAT(folder.run({"analyze", "-f", "x = 0 & G(wnext(x) = x + 1) & G(x < 2)"}).out,
              HasSubstr("none has more than 2 states"));
}

TEST(Analyze, ListsWhatTheLimitLeftOpen) {
  const Outcome outcome = Sandbox().run({"analyze", "-o", "json", "-t", "0.001", "-f", "F p"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(json::parse(outcome.out)["result"], "UNKNOWN");
  EXPECT_EQ(json::parse(outcome.out)["undecided"], json({"consistent"}));
}

TEST(Analyze, RefusesWhatItCannotAnswer) {
  const Sandbox folder;
  const auto error = [&](const std::vector<std::string>& words) {
    const Outcome outcome = folder.run(words);
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  };
  EXPECT_THAT(error({"analyze", claims_net, "--partial"}), HasSubstr("takes no --partial"));
  EXPECT_THAT(error({"analyze", claims_net, "--traces", "x"}), HasSubstr("is a net"));
  EXPECT_THAT(error({"analyze", "-f", "p", "--initial", "zero"}), HasSubstr("for data Petri nets"));
  EXPECT_THAT(error({"analyze", source_dir() + "/examples/tank.vmt"}), HasSubstr("use solve"));
  EXPECT_THAT(error({"analyze", "-f", "p", "--traces", "x", "--trace-format", "xes"}),
              HasSubstr("for Declare"));
}

}  // namespace
}  // namespace ltlrace::test
