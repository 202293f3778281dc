// Checking and monitoring logs that are files, streams, tables or single rows.
#include <cmath>

#include "library/tests/fixture.h"

namespace ltlrace::test {
namespace {

using Logs = Sandboxed;
using Integers = std::vector<std::int64_t>;
using Floats = std::vector<double>;

Acceptance status_of(const std::string& formula, const Table& table) {
  return check(Source(formula), {.table = table}).status;
}

TEST_F(Logs, AFileATextAndAStreamGiveOneAnswer) {
  const Formula rules = load(example("processes/claims.decl"));
  const std::string path = example("processes/claims.csv");
  std::string rest = contents(path);
  const auto next = [&] {
    std::string piece = rest.substr(0, 7);
    rest.erase(0, 7);
    return piece;
  };
  for (const Evidence& log :
       {Evidence{path}, Evidence{.text = contents(path)}, Evidence{.stream = next}}) {
    Texts rejected;
    Progress last;
    const auto on_case = [&](const CaseResult& result) {
      if (result.status == Acceptance::Rejected) rejected.push_back(result.name);
    };
    const CheckReport report = check(rules, log, {.on_case = on_case},
                                     {.on_progress = [&](const Progress& now) { last = now; }});
    EXPECT_EQ(report.status, Acceptance::Rejected);
    EXPECT_EQ(report.log.value().accepted, 2U);
    EXPECT_EQ(report.log.value().rejected, 2U);
    EXPECT_EQ(report.log.value().constraints.at(0).name, "Init[Submit]");
    EXPECT_EQ(rejected.size(), 2U);
    EXPECT_EQ(last.done, 4U);
  }
  EXPECT_ERROR(check(rules, {.text = "", .table = Table()}), "give one");
  EXPECT_ERROR(check(rules, {"none.xes"}), "none.xes");
}

TEST_F(Logs, TheCellsOfATableKeepTheirValues) {
  Table table;
  table.add("who", Texts{"# a note?", "Total"});
  table.add("n", Integers{INT64_MIN, 7});
  table.add("r", Floats{1.234, 1e22});
  table.add("p", std::vector<bool>{true, false});
  table.add("v", Values{Value::real("1/3"), Value::integer("100000000000000000000000")});
  table.add_coded("door", {"Shut", "Open"}, {1, 0});
  table.add("grouped", Texts{"1.234.567", "1"});
  const std::string sorts = "enum Door { Open, Shut }; var door : Door; var n : Int;";
  const std::string facts =
      "n = -9223372036854775808 & r = 1.234 & p & 3 * v = 1 & door = Open & grouped = 1234567 & "
      "X(n = 7 & r = 1e22 & !p & v = 1e23 & door = Shut & wX False)";
  EXPECT_EQ(status_of(sorts + facts, table), Acceptance::Accepted);
  EXPECT_THAT(check(Source("G(n < 7)"), {.table = table}).detail, HasSubstr("row 3"));
  table.add("gap", Floats{3, std::nan("")});
  EXPECT_ERROR(status_of("gap = 3", table), "table: row 3, column 'gap': error: the cell is empty");
  EXPECT_ERROR(status_of("absent", table), "'absent'");
  EXPECT_ERROR(table.add("n", Integers{1, 2}), "two columns");
  EXPECT_ERROR(table.add("short", Integers{1}), "1 cell");
  EXPECT_ERROR(table.add_coded("c", {"a"}, {0, 1}), "no label");
  EXPECT_ERROR(table.add_times("t", {0, INT64_MAX}, 0), "9999");
  EXPECT_ERROR(check_certificate(Source("p"), {.table = table}), "table");
}

TEST_F(Logs, AFloatIsItsShortestDecimal) {
  const Texts decimals = {"0.1",
                          "-0.000001",
                          "-2.125",
                          "999999999.999999",
                          "1000000000.5",
                          "0.0000005",
                          "0.30000000000000004",
                          "1.0000001",
                          "1e-7",
                          "-0",
                          "123456789012345680000",
                          "4.35"};
  Floats floats;
  std::string facts = "True";
  for (const std::string& text : decimals) {
    facts += " & X[" + std::to_string(floats.size()) + "](r = " + text + ")";
    floats.push_back(std::stod(text));
  }
  Table table;
  table.add("r", floats);
  EXPECT_EQ(status_of(facts, table), Acceptance::Accepted);
  // A log of cases is read from the cells' texts.
  table.add("case:concept:name", Integers(floats.size(), 1));
  EXPECT_EQ(status_of(facts, table), Acceptance::Accepted);
  Table halves;
  halves.add("n", Floats{1, 0.5});
  EXPECT_ERROR(status_of("G(n > 0)", halves), "row 3, column 'n': error: the number is not whole");
}

TEST_F(Logs, ATableOfEventsHasCasesAndTimes) {
  const Source rules("activity A\nactivity B\nResponse[A, B] | | |0,1,s\n", {.format = "declare"});
  Table table;
  table.add("case:concept:name", Integers{1, 2, 1, 2});
  table.add_coded("concept:name", {"A", "B"}, {0, 0, 1, 1});
  // Across the start of 1970, the second case is a microsecond late.
  table.add_times("time:timestamp", {-250'000, -250'000, 750'000, 750'001}, 6);
  const Conformance found = check(rules, {.table = table}).log.value();
  EXPECT_EQ(found.accepted, 1U);
  EXPECT_EQ(found.examples.at(0).name, "2");
  Texts words;
  monitor(rules, {.table = table},
          [&](const Outlook& outlook) { words.emplace_back(outlook.words()); });
  EXPECT_EQ(words, (Texts{"violated so far", "violated so far", "satisfied so far", "violated"}));
}

TEST_F(Logs, AMonitorTakesNamedValues) {
  Monitor watch(Source("G(wnext(x) >= x) & F(done & x <= 5.0)"));
  EXPECT_EQ(watch.step({{"x", 1}, {"done", false}}).words(), "violated so far");
  EXPECT_EQ(watch.step({{"done", true}, {"x", 1.5}, {"note", "any"}}).words(), "satisfied so far");
  Monitor moved = std::move(watch);
  const Outlook last = moved.step({{"x", Value::real("4/3")}, {"done", false}});
  EXPECT_EQ(last.words(), "violated");
  EXPECT_EQ(last.row, 4U);
  EXPECT_ERROR(moved.step({{"x", "many"}, {"done", true}}), "row 5");
  EXPECT_ERROR(moved.step({{"x", 2}, {"done", true}}), "has ended");
  EXPECT_ERROR(Monitor(Source("p &")), "formula:1:4");
}

TEST_F(Logs, AnEventHasOnlyItsOwnAttributes) {
  Monitor watch(load(example("processes/claims.decl")), {.log = {.case_column = "id"}});
  const auto step = [&](const char* name, const char* activity, Row row) {
    row.insert(row.end(), {{"id", name}, {"concept:name", activity}});
    return watch.step(row);
  };
  EXPECT_EQ(step("a", "Submit", {{"amount", 50}}).words(), "violated so far");
  EXPECT_EQ(step("b", "Pay", {{"paid", 5}}).words(), "violated");
  EXPECT_EQ(step("a", "Check", {{"complete", true}}).case_name, "a");
  EXPECT_EQ(step("a", "Pay", {{"paid", 50}}).words(), "satisfied so far");
  EXPECT_THAT(step("a", "Pay", {{"paid", 51}}).constraint, HasSubstr("Precedence[Submit, Pay]"));

  Monitor late(Source("G p"));
  late.step({{"p", true}});
  EXPECT_ERROR(late.step({{"p", true}, {"case:concept:name", "b"}}), "the first row must have it");
}

TEST_F(Logs, AStreamsRowsAreAnsweredAsTheyCome) {
  std::string dialogue;
  Texts pieces = {"", "1\n", "p\n0\n"};
  const auto next = [&] {
    std::string piece = pieces.back();
    pieces.pop_back();
    dialogue += '<';
    return piece;
  };
  monitor(Source("F p"), {.stream = next},
          [&](const Outlook& outlook) { dialogue += outlook.words(); });
  EXPECT_EQ(dialogue, "<violated so far<satisfied<");
}

}  // namespace
}  // namespace ltlrace::test
