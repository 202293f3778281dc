// Recorded logs as witnesses.
#include "engine/logs/log.h"

#include <gmock/gmock.h>

#include "engine/logs/cell.h"
#include "engine/logs/detection.h"
#include "engine/syntax/parse.h"
#include "engine/witness/check.h"
#include "support/error.h"
#include "support/tests/utf16.h"

namespace ltlrace {
namespace {

using testing::HasSubstr;

/// `accepted`, or why the formula is false, or why the log is refused.
std::string outcome_on(const std::string& log, const std::string& formula,
                       std::optional<DecimalSign> sign = std::nullopt) {
  Problem problem = parse(formula);
  try {
    const CheckResult result = check_witness(problem, read_log(log, "log", problem, sign), {});
    return result.status == CheckStatus::Accepted ? "accepted" : result.detail;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string number_in_cell(std::string_view cell) {
  const auto number = witness::parse_cell_number(cell);
  return number ? number->value.str() + (number->ambiguous_sign != 0 ? "?" : "") : "none";
}

TEST(Log, ReadsNumbersExactly) {
  for (const auto& [cell, value] : std::vector<std::pair<std::string, std::string>>{
           {"-12", "-12"},
           {"+007", "7"},
           {"−0,1", "-1/10"},
           {".5", "1/2"},
           {"5.", "5"},
           {"1,5E-3", "3/2000"},
           {"1e20", "100000000000000000000"},
           {"-2/6", "-1/3"},
           {"9223372036854775808", "9223372036854775808"},
           {"0.30000000000000004", "7500000000000001/25000000000000000"},
           {"1,234,567", "1234567"},
           {"1.234,5", "2469/2"},
           {"1\u202F234", "1234"},
           {"1'234.5", "2469/2"},
           {"0,125", "1/8"},
           {"1234,125", "9873/8"},
           {"1,125e1", "45/4"},
           {"1,125", "9/8?"},
           {"-999.500", "-1999/2?"}}) {
    EXPECT_EQ(number_in_cell(cell), value) << cell;
  }
  for (const char* cell :
       {"",         "-",     ".",        "e5",      "1e",    "--1",        "1-",    "50%",
        "3 kg",     "NaN",   "inf",      "0x10",    "1e401", "1/0",        "01/02", "1/2/2025",
        "1.2.2025", "12:30", "1,23,456", "1,234,5", "1 23",  "1,234.567,8"}) {
    EXPECT_EQ(number_in_cell(cell), "none") << cell;
  }
}

TEST(Log, ReadsWhatSpreadsheetsSave) {
  const std::string formula = "größe = 0.5 & !on & X(größe = 20.25 & on & wX False)";
  for (const std::string& log : std::vector<std::string>{
           "größe,on\n0.5,0\n20.25,1\n", "größe,on\n0.5,0,\n20.25,1,\n",
           "\uFEFFtime;On;größe;note\r\n12:00;FALSCH;0,5;\"a;\nb\"\r\n;;;\r\n12:01;WAHR;20,25;\r\n",
           "sep=;\ngr\xF6\xDF\x65;on\n5,0E-01;False\n20,25;TRUE",
           "Values of on, and more\n\n on \t{gro\u0308ße}\t\nno\t 0.5 \t\nYes\t20.25\n",
           ",größe,on\n0,\"0,5\",0.0\n1,\"20,25\",1.0\n",
           test::utf16(u"\uFEFFgröße\ton\r\n0,5\tf\r\n20,25\tt\r\n", ByteOrder::Little)}) {
    EXPECT_EQ(outcome_on(log, formula), "accepted") << log;
  }
  EXPECT_EQ(outcome_on("x\n0,1\n0,2\n", "x + next(x) = 0.3"), "accepted");
  EXPECT_EQ(outcome_on("a,A\n1,2\n", "a = 1 & A = 2"), "accepted");
}

TEST(Log, SettlesAnAmbiguousSignOnlyOnEvidence) {
  const auto first_is = [](const std::string& value, const std::string& log,
                           std::optional<DecimalSign> sign = {}) {
    return outcome_on(log, "var x : Real; x = " + value, sign);
  };
  EXPECT_EQ(first_is("1.234", "x;y\n1,234;0\n0,5;0\n"), "accepted");
  EXPECT_EQ(first_is("1234", "x;y\n1.234;0\n2.345,5;0\n"), "accepted");
  EXPECT_EQ(first_is("1250", "x;y\n1.250;1\n0,5;1\n"), "accepted");
  EXPECT_EQ(first_is("1234", "x,y\n\"1,234\",0\n0.5,0\n"), "accepted");
  EXPECT_EQ(first_is("1.234", "x,y\n1.234,0\n"), "accepted");
  EXPECT_EQ(first_is("1234", "x;y\n1.234;0\n", DecimalSign::Comma), "accepted");
  EXPECT_EQ(first_is("1.234", "x;y\n1.234;0\n", DecimalSign::Point), "accepted");
  for (const char* log : {"x;y\n1,234;0\n", "x\n1.234\n", "x,y\n\"1,234\",0\n",
                          "x;y\n1,234;0\n0,5;0\n0.5;0\n", "x;y\n1,234;0,5\n"}) {
    EXPECT_THAT(first_is("0", log), testing::ContainsRegex("row 2, column 'x'.*--decimal")) << log;
  }
  EXPECT_THAT(first_is("0", "x\n0.5\n", DecimalSign::Comma),
              HasSubstr("does not have the decimal sign"));
}

TEST(Log, NeverTakesACommentForAState) {
  const std::string formula = "G(level < 10) & X wX False";
  for (const char* log :
       {"time,level\n0,3\n# restarted\n2,4\n// end\n", "level\n# first\n3\n# 99\n4\n",
        "level,time\n3,0\n# 99,1\n4,2\n", "ticket,level\n#1,3\n#2,4\n", "# time,level\n0,3\n1,4\n",
        "#level;time\n3;0\n4;1\n", "% level\ntime,level\n0,3\n1,4\n",
        "# time,level\ntime,level\n0,3\n1,4\n"}) {
    EXPECT_EQ(outcome_on(log, formula), "accepted") << log;
  }
  for (const char* log : {"time,level\n0,3\n#1,99\n2,4\n", "time,level\n0,3\n// 1,99\n2,4\n"})
    EXPECT_THAT(outcome_on(log, formula), HasSubstr("row 3: error: it starts like a comment"));
  EXPECT_THAT(outcome_on("level,time\n3,0\n#N/A,1\n4,2\n", formula), HasSubstr("is not a number"));
}

TEST(Log, ReadsEnumerationsConstantsAndNamesOfThings) {
  const std::string declarations =
      "enum Status { Open, Closed }; sort User; var s : Status; var user : User; var unused : Int;"
      "const boss : User; const most : Int;";
  const std::string log = "s,user,boss,most\nOpen,ann,,3\nCLOSED,bo,bo,\nOpen,ann,bo,3.0\n";
  EXPECT_EQ(
      outcome_on(
          log, declarations + "most = 3 & G(s = Closed <-> user = boss) & user = next(next(user))"),
      "accepted");
  EXPECT_EQ(outcome_on(log, declarations + "forall u : User . (u = user | u = boss)"), "accepted");
  EXPECT_THAT(outcome_on(log, declarations + "G(user = boss)"),
              HasSubstr("user is ann and boss is bo"));
  EXPECT_THAT(outcome_on("s\nClosd\n", declarations + "s = Open"),
              HasSubstr("did you mean 'Closed'?"));
  EXPECT_THAT(
      outcome_on("most\n3\n3\n4\n", declarations + "most = 3"),
      HasSubstr(
          "row 4, column 'most': error: it is a constant, but has '4' here and '3' in row 2"));
  EXPECT_THAT(outcome_on("most,x\n,1\n", declarations + "most = x"), HasSubstr("no row gives"));
}

TEST(Log, NamesTheCauseAndThePlaceOfARefusal) {
  for (const auto& [log, why] : std::vector<std::pair<std::string, std::string>>{
           {"", "the log is empty"},
           {"speed,p\n", "row 1: error: the log has no row"},
           {"Notes\nsped,p\n1,0\n",
            "row 2: error: no column is named 'speed'; did you mean 'sped'?"},
           {"1,0\n2,1\n", "no column is named 'speed', 'p'"},
           {"speed,p,speed\n1,0,2\n", "columns 1 and 3 could both be 'speed'"},
           {"Speed,p,SPEED\n1,0,2\n", "columns 1 and 3 could both be 'speed'"},
           {"speed,p\n1,0\n,1\n", "row 3, column 'speed': error: the cell is empty"},
           {"speed,p\nNA,0\n", "'NA' is not a number"},
           {"speed,p\n1,2\n", "column 'p': error: '2' is no truth value"},
           {"speed,p\n1.5,0\n", "-d Real"},
           {"speed,p\n1,0\n1.125,0\n", "row 3, column 'speed': error: the number is not whole"},
           {"speed,p\n1.23457E+11,0\n", "rounded by a spreadsheet"},
           {"speed,p\n1,1,0\n", "row 2: error: it has 3 cells, but the header has 2"},
           {"speed,p,note\n1,0,\n1,1,0,\n", "row 3: error: it has 4 cells"},
           {"speed,p,note\n1,1,0,\n1,0,\n", "row 2: error: it has more cells"},
           {"speed,p,note\n1,0", "it has 2 cells"},
           {"speed,p,note\n1,0,\"a\n2,1,b\n", "a quote is never closed"},
           {"speed,p\n1,0\nspeed,p\n1,0\n", "row 3: error: the header comes again"},
           {"time,speed,p\n0,1,0\n1,2,1\nTotal,3,1\n",
            "row 4: error: 'Total' looks like a summary"}}) {
    EXPECT_THAT(outcome_on(log, "G(speed > 0 | p)"), HasSubstr(why)) << log;
  }
  EXPECT_THAT(outcome_on("x\n1\n\n2\n", "x = 1"), HasSubstr("row 3: error: it is empty"));
  EXPECT_THAT(outcome_on("x\n\n1\n", "x = 1"), HasSubstr("row 2: error: it is empty"));
  EXPECT_THAT(outcome_on("day;x\nMon;1\nTotal;1\nAverage;1\n", "x = 1"),
              HasSubstr("like a summary"));
  EXPECT_THAT(outcome_on("x\n1\n", "f(x) = 1"), HasSubstr("function or predicate 'f'"));
}

TEST(Log, NamesTheFirstRowAtWhichTheFailureShows) {
  const std::string log = "x,req,ack\n1,0,0\n2,1,0\n\n3,0,1\n4,1,0\n5,0,0\n6,0,0\n";
  for (const auto& [formula, why] : std::vector<std::pair<std::string, std::string>>{
           {"G(x < 5) & G(x < 3)",
            "'x < 3' (from line 1, column 12) is false in row 5, where x is 3"},
           {"G(x < 5) | G(x < 3)", "is false in row 7"},
           {"G(wX wX wX(x < 4) & x != 2)", "'x != 2' (from line 1, column 1) is false in row 3"},
           {"F(x = 9) & G(x < 6)", "is false in row 8, where x is 6"},
           {"!F(req & x > 2)", "is true in row 6"},
           {"x < 3 U x = 5", "'x < 3' (from line 1, column 1) is false in row 5"},
           {"x = 5 R x < 4", "is false in row 6"},
           {"G(req -> X ack)", "'ack' (from line 1, column 1) is false in row 7"},
           {"G(req -> F ack)", "is false in row 6, and still is when the log ends in row 8"},
           {"G(req -> F[0,1] ack)", "is false in row 6, as is clear by row 7"},
           {"G[3,9](x < 3)", "is false in row 6"},
           {"G(X True)", "is false in row 8, which is the last"},
           {"G(ack -> Y !req)", "is false in row 5"},
           {"G(x / 4 < 1.1)", "is 1.25"}}) {
    EXPECT_THAT(outcome_on(log, formula), HasSubstr(why)) << formula;
  }
}

// The search must not scan the log again from each of its rows.
TEST(Log, ExplainsALateFailureUnderNestedOperators) {
  std::string log = "p,q\n";
  for (int i = 0; i < 20'000; ++i) log += "1,1\n";
  EXPECT_THAT(outcome_on(log + "1,0\n", "G(p -> G(p -> G q))"), HasSubstr("false in row 20002"));
}

TEST(Log, IsToldFromJson) {
  for (const char* text : {"x,y\n1,2", "{order total};p", "\"x\"", "温度[C],x", "SAT_count,x"}) {
    EXPECT_TRUE(is_log(text, "<stdin>")) << text;
  }
  for (const char* text : {"", "\uFEFF {\n \"states\"", "// mine\n{", "[]", "SAT\nstate x"}) {
    EXPECT_FALSE(is_log(text, "<stdin>")) << text;
  }
  EXPECT_FALSE(is_log(test::utf16(u"\uFEFF{ \"states\"", ByteOrder::Big), "<stdin>"));
  EXPECT_TRUE(is_log("[1]", "RUN.CSV"));
  EXPECT_FALSE(is_log("x,y", "run.json"));
}

}  // namespace
}  // namespace ltlrace
