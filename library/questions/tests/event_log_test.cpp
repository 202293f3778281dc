#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "engine/logs/case_table.h"
#include "engine/logs/timestamp.h"
#include "library/questions/tests/log_questions.h"
#include "library/questions/tests/net_text.h"

namespace ltlrace::log_tests {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string titles = "case:concept:name,concept:name";

std::string error_of(const ReadOptions& reading, const std::string& model, const std::string& log,
                     const conformance::Options& options = {}) try {
  return "no error: " + checked(reading, model, log, options).letters();
} catch (const InputError& error) {
  return error.what();
}

std::string one_event(const std::string& attributes) {
  return "<log><trace><event><string key='concept:name' value='a'/>" + attributes +
         "</event></trace></log>";
}

std::vector<std::string> words_for(const ReadOptions& reading, const std::string& model,
                                   const std::string& rows, double seconds = 60) {
  std::vector<std::string> words;
  for (const auto& outlook : monitored(reading, model, rows, monitoring::Seconds(seconds)))
    words.emplace_back(outlook.words());
  return words;
}

TEST(Xes, TakesOnlyTheOwnAttributesOfEventsAndTraces) {
  const std::string log = R"(<?xml version="1.0"?><!DOCTYPE log>
    <x:log xmlns:x="u"><x:global scope="event"><x:int key="n" value="9"/></x:global>
    <x:int key="n" value="8"/>
    <x:trace><x:event><x:string key="concept:name" value="a &amp; b"/>
      <x:list key="l"><x:values><x:int key="n" value="7"/></x:values></x:list></x:event>
      <x:event><x:float key="n" value="2.0E0"><x:int key="n" value="6"/></x:float></x:event>
      <x:event><x:float key="n" value="NaN"/></x:event>
      <x:int key="n" value="5"/><x:string key="concept:name" value="first"/></x:trace>
    <x:trace/></x:log>)";
  const Checked found =
      checked(as_formula, "{a & b} & !(n = n) & X(n = 2 & X !(n = n)) & G({case:n} = 5)", log);
  EXPECT_EQ(found.letters(), "AR");
  EXPECT_EQ(found.cases[0].name, "first");
  EXPECT_EQ(found.cases[1].name, "trace in line 9");
}

TEST(Xes, ReadsItsDeclaredEncoding) {
  const std::string log =
      "<?xml version='1.0' encoding='windows-1252'?>" + one_event(
                                                            "<boolean key='\x80 pr\xFC"
                                                            "fen' value='true'/>");
  EXPECT_EQ(checked(as_formula, "{€ prüfen}", log).letters(), "A");
}

TEST(Xes, RefusesWhatItCannotReadInFull) {
  const std::string whole = one_event("");
  std::string deep;
  for (int i = 0; i < 1000; ++i) deep += "<list key='l'>";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"<!DOCTYPE log [<!ENTITY e 'a'>]>" + whole, "such as entities"},
      {"<!DOCTYPE log SYSTEM 'log.dtd'>" + whole, "such as entities"},
      {one_event("\n<int key='n' value='&e;'/>"), "log: line 2: error: this is not well-formed"},
      {whole.substr(0, whole.size() - 6), "ends before its </log>"},
      {"<?xml version='1.0'?><pnml/>", "one <log>"},
      {"<log/>", "no case"},
      {"<log><event/></log>", "in no trace"},
      {"<log><trace><Event/></trace></log>", "no element 'Event'"},
      {one_event("<int key='n' value='1'/><int key='n' value='2'/>"), "given twice"},
      {one_event("<list key='n'/>"), "no single value"},
      {one_event("<string key='n' value='many'/>"), "attribute 'n': error: 'many' is not a number"},
      {one_event("<float key='n' value='0.5'/>"), "not a whole number"},
      {one_event(deep), "deeper than the limit"},
      {one_event("<!--" + std::string(5 << 20, ' ') + "-->"), "limit of 4 MB"}};
  for (const auto& [log, message] : cases)
    EXPECT_THAT(error_of(as_formula, "n > 0", log), HasSubstr(message));
}

TEST(Timestamps, AreExactAndNeverGuessed) {
  const auto seconds = [](const std::vector<std::string>& column) {
    logs::TimeReader reader;
    for (const std::string& text : column) reader.observe(text);
    std::string last;
    for (const std::string& text : column) {
      const std::optional<Number> time = reader.read(text);
      if (!time) return std::string(reader.problem());
      last = time->str();
    }
    return last;
  };
  for (const char* text : {"1970-01-02T13:00:00.000Z", "1970-01-02 14:30+01:30", "1970/1/2 1:00 PM",
                           "02.01.1970 13:00", "1970-01-02T08:00:00-0500", "133200"})
    EXPECT_EQ(seconds({text}), "133200") << text;
  EXPECT_EQ(seconds({"1970-01-01 12:00:00.000125 AM"}), "1/8000");
  EXPECT_EQ(seconds({"13/01/1970", "02/01/1970"}), "86400");
  EXPECT_EQ(seconds({"01/13/1970", "02/01/1970"}), "2678400");
  EXPECT_THAT(seconds({"02/01/1970"}), HasSubstr("day or the month first"));
  EXPECT_THAT(seconds({"2023-02-29"}), HasSubstr("no day"));
  EXPECT_THAT(seconds({"2023-02-28 10:00Z", "2023-02-28 10:00"}), HasSubstr("zone"));
  EXPECT_THAT(seconds({"10:00"}), HasSubstr("is no time"));
  EXPECT_EQ(logs::timestamp_text(Number(266401) / 2), "1970-01-02T13:00:00.500+00:00");
  EXPECT_EQ(logs::timestamp_text(Number(1) / 3), std::nullopt);
}

TEST(CaseTable, PassesEachCaseOnWholeHoweverLongItPauses) {
  std::mt19937 random(1);
  std::string log = titles + '\n';
  std::map<std::string, std::size_t> expected;
  for (unsigned row = 0; row < 3000; ++row) {
    const std::string name =
        std::to_string(random() % 50 == 0 ? random() % 300 : row / 10 + random() % 3);
    ++expected[name];
    log += name + ",a\n";
  }
  const logs::Schema schema;
  logs::EventDecoder decoder(schema, "log", "row", std::nullopt);
  // The source gives a line at a time, so that it shows how far the reader is.
  std::size_t given = 0;
  const auto open = [&]() -> ByteSource {
    given = 0;
    return [&] {
      const std::size_t start =
          std::exchange(given, std::min(log.find('\n', given), log.size() - 1) + 1);
      return log.substr(start, given - start);
    };
  };
  std::map<std::string, std::size_t> found;
  std::size_t held_to_the_end = 0;
  const auto take = [&](const logs::Case& record) {
    EXPECT_TRUE(found.emplace(record.name, record.events.size()).second) << record.name;
    held_to_the_end += given == log.size() ? 1 : 0;
  };
  logs::read_case_table(
      {"log", open}, {}, decoder, take, [](const std::string&) {}, 16);
  EXPECT_EQ(found, expected);
  EXPECT_LT(held_to_the_end, 10);
}

TEST(CaseTable, SortsByTimeUnlessToldNotTo) {
  const std::string rows = "\n1,b,20\n1,a,10\n1,c,20\n";
  const std::string formula = "a & X(b & X c)";
  const Checked sorted = checked(as_formula, formula, titles + ",time:timestamp" + rows);
  EXPECT_EQ(sorted.letters(), "A");
  EXPECT_THAT(sorted.warnings, HasSubstr("row 3: note"));
  EXPECT_EQ(
      checked(as_formula, formula, titles + ",time:timestamp" + rows, {{.time_column = "none"}})
          .letters(),
      "R");
  EXPECT_THAT(checked(as_formula, formula, titles + ",Time" + rows).warnings,
              HasSubstr("--time 'Time'"));
  EXPECT_THAT(error_of(as_formula, formula, titles + ",time:timestamp" + rows + "1,d,\n"),
              HasSubstr("row 5: error: the event has no time"));
}

TEST(CaseTable, ReadsSpreadsheetsAndRefusesWhatIsUnclear) {
  const conformance::Options named{{"id", "task"}};
  EXPECT_EQ(checked(as_formula, "a & x = 1.25 & X(b & x = 0.5) & !F(c & x = x)",
                    "Export\n\nID;Task;x\nNA;a;1,250\n# A remark\nNA; b ;0,5\nNA;c;NA\n", named)
                .letters(),
            "A");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"ident,task,x\n1,a,1\n", "no column is named 'id'"},
      {"id,task\n1,a\n", "no column is named 'x'"},
      {"id,task,x,x\n1,a,1,1\n", "could both be 'x'"},
      {"id,task,x\n", "no case"},
      {"id,task,x\n,a,1\n", "row 2: error: the event has no case"},
      {"id,task,x\n1,,1\n", "has no activity"},
      {"id,task,x\n1,a\n", "it has 2 cells"},
      {"id,task,x\n1,a,1\n1,a,1,5\n", "it has 4 cells"},
      {"id,task,x\n1,a,1\nid,task,x\n", "header comes again"},
      {"id;task;x\n1;a;1.250\n", "--decimal"},
      {"id,task,x,a\n1,a,1,\n1,b,1,yes\n", "may mean either"},
      {"id,task,x,a\n1,b,1,7\n", "no truth value"}};
  for (const auto& [log, message] : cases)
    EXPECT_THAT(error_of(as_formula, "a & x > 0", log, named), HasSubstr(message));
}

TEST(Conformance, CountsRequirementsAndNamesTheDeviationThatShowsFirst) {
  const Checked found = checked(
      as_formula, "require answered := G(ask -> F reply); require small := G(ask -> n < 5);",
      titles + ",n\n1,idle,\n2,ask,1\n2,reply,\n3,ask,1\n3,ask,7\n4,ask,\n4,reply,\n");
  EXPECT_EQ(found.letters(), "AARR");
  const conformance::ConstraintCounts& answered = found.report.constraints.at(0);
  EXPECT_EQ(answered.name, "answered");
  EXPECT_THAT((std::array{answered.satisfied, answered.vacuous, answered.violated}),
              ElementsAre(2, 1, 1));
  const conformance::Deviation& third = found.cases[2].deviation;
  EXPECT_EQ(third.constraint, "small");
  EXPECT_EQ(third.event, 2);
  EXPECT_EQ(third.line, 6);
  EXPECT_EQ(third.reason, "'n < 5' is false, where n is 7");
  EXPECT_THAT(found.cases[3].deviation.reason, HasSubstr("has n"));
}

TEST(Conformance, AFormulaMayHaveTextsConstantsAndQuantifiers) {
  const std::string formula = R"(sort User; var who : User; const boss : User; var n : Int;
    G(sign -> who = boss) & G(wnext(n) > n) & (exists k : Int . n = 2 * k))";
  EXPECT_EQ(checked(as_formula, formula,
                    titles + ",who,boss,n\n1,ask,Al,,2\n1,sign,Bo,Bo,3\n2,sign,Al,Bo,2\n"
                             "3,ask,Al,Bo,1\n4,ask,Al,Bo,2\n4,ask,Al,Bo,\n")
                .letters(),
            "ARRR");
  EXPECT_THAT(error_of(as_formula, formula, titles + ",who,boss,n\n1,a,,Al,2\n1,a,,Bo,3\n"),
              HasSubstr("is a constant"));
}

TEST(Conformance, WarnsOfNamesThatOnlyOneSideHas) {
  const Checked found = checked(as_declare, "activity Pay\nResponse[Order, Pay] |A.amount > 1",
                                titles + ",amuont\n1,Order,5\n1,PAY,\n");
  EXPECT_EQ(found.report.constraints.at(0).vacuous, 1);
  EXPECT_THAT(found.warnings, AllOf(HasSubstr("warning: 'Order' is not declared"),
                                    HasSubstr("no activity 'Pay'; did you mean 'PAY'?"),
                                    HasSubstr("no attribute 'amount'; did you mean 'amuont'?")));
}

TEST(Conformance, WarnsOfASecondSpellingAndOfTimesThatMayBeDays) {
  EXPECT_THAT(checked(as_formula, "F Pay", titles + "\n1,Pay\n2,pay.\n").warnings,
              HasSubstr("both 'Pay' and 'pay.'"));
  const auto warnings = [](const std::string& time) {
    return checked(as_declare, "activity a\nExistence[a] | |0,1,d", titles + ",time\n1,a," + time)
        .warnings;
  };
  EXPECT_THAT(warnings("45355.375"), HasSubstr("numbers of days"));
  EXPECT_EQ(warnings("90"), "");
}

TEST(Conformance, APropertyOfADeclareModelIsOneMoreConstraint) {
  const Checked found =
      checked({.from = "declare", .property = "G(a -> (who = Al & n < 3))"},
              "activity a\nbind a: who, n\nwho: Al, Bo\nn: integer between 0 and 5\nInit[a]",
              titles + ",who,n\n1,a,Al,1\n2,a,Cy,1\n3,a,Al,9\n4,b,,\n");
  EXPECT_EQ(found.letters(), "ARRR");
  EXPECT_EQ(found.report.constraints.at(1).violated, 2);
}

TEST(Conformance, AWindowNeedsTimesInOrder) {
  const std::string model = "activity a\nResponse[a, a] | | |0,1,s";
  EXPECT_THAT(error_of(as_declare, model, one_event("")), HasSubstr("has no time"));
  EXPECT_THAT(error_of(as_declare, model, titles + "\n1,a\n"), HasSubstr("--time"));
  EXPECT_THAT(error_of(as_declare, model,
                       one_event("<date key='time:timestamp' value='2024-01-02'/></event><event>"
                                 "<string key='concept:name' value='a'/>"
                                 "<date key='time:timestamp' value='2024-01-01'/>")),
              HasSubstr("earlier than the one before"));
}

TEST(Conformance, ADeviationNamesAMissingValueAndInventsNone) {
  const std::string log = titles + ",x\n1,a,1\n1,b,\n2,a,1\n2,b,-4\n";
  for (const char* formula : {"G(a -> next(x) > 0)", "G(b -> x > 0)"}) {
    const Checked found = checked(as_formula, formula, log);
    EXPECT_EQ(found.letters(), "RR");
    EXPECT_THAT(found.cases[0].deviation.reason, HasSubstr("event 2 has no value of 'x'"));
    EXPECT_THAT(found.cases[1].deviation.reason, HasSubstr("is -4"));
  }
}

TEST(Conformance, ANetFillsInMissingValuesAndLeavesOutOtherActivities) {
  const std::string net = soundness::net_text({{"bid", "i", "m", "x' > 0 && s' != \"no\""},
                                               {"raise", "m", "m", "x' > x"},
                                               {"sell", "m", "o", "x < 1"}},
                                              {"Real x", "String s"});
  const std::string log =
      titles +
      ",x,s\n1,bid,,\n1,raise,,\n1,chat,,\n1,sell,,\n2,bid,,\n2,raise,1,\n2,sell,,\n"
      "3,bid,0.5,no\n4,bid,0.5,ok\n4,sell,,fine\n5,bid,,\n6,bid,,\n6,sell,0,\n";
  const Checked found = checked(as_net, net, log);
  EXPECT_EQ(found.letters(), "ARRRRR");
  EXPECT_EQ(found.cases[1].deviation.reason, "its guard 'x < 1' cannot hold");
  EXPECT_THAT(found.cases[3].deviation.reason, HasSubstr("'s' is not the variable's value"));
  EXPECT_EQ(found.cases[4].deviation.event, std::nullopt);
  EXPECT_THAT(found.cases[5].deviation.reason, HasSubstr("earlier guard"));
  EXPECT_THAT(found.warnings, HasSubstr("left out 1 event"));
  EXPECT_EQ(checked(as_net, net, log, {.strict = true}).cases[0].deviation.event, 3);
  EXPECT_EQ(checked({.from = "pnml", .partial = true}, net, log).letters(), "ARRRAR");
}

TEST(Conformance, SilentStepsWithoutEndLeaveACaseUnchecked) {
  std::string net =
      soundness::net_text({{"spawn", "i", "i more"}, {"a", "i", "o"}, {"b", "more more2", "o"}});
  net.replace(net.find("id='spawn'"), 10, "id='spawn' invisible='true'");
  EXPECT_EQ(checked(as_net, net, titles + "\n1,a\n2,a\n2,a\n").letters(), "AU");
}

TEST(Monitor, LooksAheadThroughTheData) {
  for (const Sort sort : {Sort::integer(), Sort::real()}) {
    EXPECT_THAT(
        words_for(
            {.default_sort = sort}, "G(wnext(x) >= x) & F(done & x <= 5)",
            "case:concept:name,x,done\nA,1,0\nB,1,0\nA,2,0\nB,9,0\nA,5,1\nA,9,0\nA,8,0\nB,1,1\n"),
        ElementsAre("violated so far", "violated so far", "violated so far", "violated",
                    "satisfied so far", "satisfied so far", "violated", "violated"));
  }
  EXPECT_THAT(words_for(as_formula, "G(wnext(x) = x + 1) -> F(x = 20)", "x\n3\n4\n6\n"),
              ElementsAre("violated so far", "violated so far", "satisfied"));
  EXPECT_THAT(
      words_for(as_formula, "G(wnext(x) = x + 1) & F(x = 20)", "case:concept:name,x\nA,3\nB,21\n"),
      ElementsAre("violated so far", "violated"));
}

TEST(Monitor, SeesAGoalThatIsManyRowsAway) {
  EXPECT_THAT(words_for(as_formula, "G(wnext(x) = x + 2) & F(x = 1000000000)",
                        "case:concept:name,x\nA,0\nB,1\nC,-6\nD,1000000002\n"),
              ElementsAre("violated so far", "violated", "violated so far", "violated"));
  EXPECT_THAT(words_for(as_declare, "Existence5000[a]", "concept:name\na\n"),
              ElementsAre("violated so far"));
}

TEST(Monitor, MarksWhatItsLimitLeftOpen) {
  // Adding 1, 2, 3 and so on gets there after 100,000 rows.
  EXPECT_THAT(words_for(as_formula, "G(wnext(x) = x + y & wnext(y) = y + 1) & F(x = 5000050000)",
                        "x,y\n0,1\n2,2\n", 0.05),
              ElementsAre("violated so far ?", "violated"));
}

TEST(Monitor, ADivisionByZeroGivesZero) {
  EXPECT_THAT(words_for(as_formula, "F(6 div x = 0 & x < 3)", "x\n2\n0\n"),
              ElementsAre(testing::StartsWith("violated so far"), "satisfied"));
}

TEST(Monitor, FollowsLongWindowsTextsAndConstants) {
  std::string rows = "p,q\n1,0\n";
  for (int i = 0; i < 70; ++i) rows += "0,0\n";
  for (const char* formula : {"G(p -> F[0,70] q)", "X[70] q"}) {
    const std::vector<std::string> words = words_for(as_formula, formula, rows);
    EXPECT_EQ(words[69], "violated so far") << formula;
    EXPECT_EQ(words[70], "violated") << formula;
  }
  EXPECT_THAT(words_for(as_formula, "sort U; var u : U; const c : U; F(u = c) & G(u != wprev(u))",
                        "u,c\nAl,Bo\nBo,\nBo,\n"),
              ElementsAre("violated so far", "satisfied so far", "violated"));
}

TEST(Monitor, FurtherEventsHaveOneActivityEach) {
  EXPECT_THAT(words_for(as_formula, "G(a -> X b) & G((a & n > 1) -> X c)",
                        "concept:name,n\na,1\nb,\na,2\n"),
              ElementsAre("violated so far", "satisfied so far", "violated"));
  EXPECT_THROW(words_for(as_formula, "G(p | n > 1)", "p,n\n1,\n"), InputError);
}

TEST(Monitor, SeesAConflictBetweenConstraintsBeforeEitherFails) {
  const std::string model =
      "activity a\nactivity b\nResponse[a, b] | |T.x >= A.x |0,1,h\nAbsence[b] |A.x > 10";
  EXPECT_THAT(words_for(as_declare, model,
                        titles + ",time:timestamp,x\n1,a,0,10\n2,a,0,11\n1,z,3600,\n1,z,3601,\n"),
              ElementsAre("violated so far", "violated", "violated so far", "violated"));
}

TEST(Monitor, ANetThatTakesEveryEventIsSatisfiedForGood) {
  EXPECT_THAT(words_for(as_net, soundness::net_text({{"a", "i", "o"}, {"a2", "o", "o"}}),
                        "concept:name\na\n"),
              ElementsAre("satisfied so far"));
  std::string net = soundness::net_text({{"s", "i", "o"}, {"a", "o", "o"}});
  net.replace(net.find("id='s'"), 6, "id='s' invisible='true'");
  EXPECT_THAT(words_for(as_net, net, "concept:name\na\n"), ElementsAre("satisfied"));
}

}  // namespace
}  // namespace ltlrace::log_tests
