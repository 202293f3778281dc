#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "cli/tests/program.h"
#include "tests/paths.h"

namespace ltlrace::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

const std::string claims = source_dir() + "/examples/processes/claims.";

TEST(CheckCases, CountsByConstraintFromAFileAPipeOrGzip) {
  const Sandbox folder;
  const Outcome plain = folder.run({"check", "-t", claims + "csv", claims + "decl", "-o", "json"});
  EXPECT_EQ(plain.status, 1);
  const json answer = json::parse(plain.out);
  EXPECT_EQ(answer["result"], "REJECTED");
  EXPECT_EQ(answer["cases"], 4);
  EXPECT_EQ(answer["accepted"], 2);
  EXPECT_EQ(answer["constraints"][8], json({{"name", "Precedence[Approve, Pay] |A.paid > 100"},
                                            {"satisfied", 1},
                                            {"vacuous", 2},
                                            {"violated", 1},
                                            {"activations", 2}}));
  const std::string check = "ltlrace check -o json " + claims + "decl -t ";
  EXPECT_EQ(folder.shell("cat " + claims + "csv | " + check + "-").out, plain.out);
  EXPECT_EQ(folder
                .shell("(head -n 5 " + claims + "csv | gzip; tail -n +6 " + claims +
                       "csv | gzip) > l.gz; " + check + "l.gz")
                .out,
            plain.out);
  EXPECT_THAT(folder.shell("head -c -9 l.gz > cut.gz; " + check + "cut.gz").err,
              HasSubstr("cut short"));
}

TEST(CheckCases, RefusesGzipThatUnpacksPastTheLimit) {
  const Outcome outcome = Sandbox().shell(
      "head -c 10M /dev/zero | tr '\\0' ' ' | gzip > part; "
      "(echo '<log>' | gzip; for i in $(seq 27); do cat part; done) > l.xes.gz; "
      "ltlrace check -t l.xes.gz -f p");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("unpacks past the limit"));
}

TEST(CheckCases, WritesEachCaseAsTextAndLosesNoFile) {
  const Sandbox folder;
  folder.write("l.csv", "id,p\n=1+1,1\n\"a,b\",0\n");
  const auto check = [&](const std::string& out) {
    return folder.run({"check", "-t", "l.csv", "-f", "p", "--case", "id", "--cases", out}).status;
  };
  EXPECT_EQ(check("out.csv"), 1);
  const std::string written =
      "case,result,events,event,activity,line,constraint,reason\n'=1+1,ACCEPTED,1,,,,,\n"
      "\"a,b\",REJECTED,1,1,,3,\"line 1, column 1\",'p' is false\n";
  EXPECT_EQ(folder.read("out.csv"), written);
  EXPECT_EQ(check("l.csv"), 2);
  folder.write("l.csv", folder.read("l.csv") + "c\n");
  EXPECT_EQ(check("out.csv"), 2);
  EXPECT_EQ(folder.read("out.csv"), written);
}

TEST(CheckCases, WarnsOfACaseColumnThatIsNotUsed) {
  const Sandbox folder;
  folder.write("l.csv", "Case ID,p\n1,1\n2,0\n");
  const Outcome outcome = folder.run({"check", "-t", "l.csv", "-f", "p"});
  EXPECT_EQ(outcome.out, "ACCEPTED\n");
  EXPECT_THAT(outcome.err, HasSubstr("--case 'Case ID'"));
  EXPECT_EQ(folder.run({"check", "-t", "l.csv", "-f", "p & {Case ID} = 1"}).err, "");
}

TEST(CheckCases, AcceptsTheTracesThatAnalyzeWrites) {
  const Sandbox folder;
  folder.write("m.decl",
               "activity a & b\nactivity c\n"
               "Response[a & b, c] |A.who is Al |different who and T.x > A.x |1.5,2,s\n");
  for (const std::string format : {"csv", "xes"}) {
    const json answer = json::parse(folder
                                        .run({"analyze", "m.decl", "-t", "300", "-o", "json",
                                              "--traces", ".", "--trace-format", format})
                                        .out);
    const std::string path = answer["traces"].front();
    EXPECT_TRUE(path.ends_with(format)) << path;
    const json checked = json::parse(folder.run({"check", "-t", path, "m.decl", "-o", "json"}).out);
    EXPECT_EQ(checked["constraints"][0]["satisfied"], 1);
  }
}

TEST(MonitorCommand, AnswersEachRowBeforeTheNextIsSent) {
  const Outcome outcome = Sandbox().shell(R"(
    coproc ltlrace monitor -t 60 -f 'G(wnext(x) >= x) & F(done & x <= 5)'
    echo x,done >&"${COPROC[1]}"
    for row in 1,0 9,0; do
      echo $row >&"${COPROC[1]}"
      read -r -t 300 answer <&"${COPROC[0]}"
      echo "$answer"
    done)");
  EXPECT_EQ(outcome.out, "violated so far\nviolated\n");
}

TEST(MonitorCommand, KeepsItsAnswersWhenARowIsBad) {
  const Sandbox folder;
  const Outcome outcome =
      folder.run({"monitor", "-f", "F(x > 1)", "--case", "id", "-o", "json"}, "id,x\nA,2\nB,two\n");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(json::parse(outcome.out), json({{"row", 2}, {"case", "A"}, {"result", "satisfied"}}));
  EXPECT_THAT(outcome.err, HasSubstr("row 3, column 'x'"));
  EXPECT_THAT(folder.run({"monitor"}, "p").err, HasSubstr("give the model as FILE"));
}

}  // namespace
}  // namespace ltlrace::test
