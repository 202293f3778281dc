// Reading and writing result files.
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <map>
#include <sstream>

#include "results/file/error.h"
#include "results/file/writer.h"
#include "results/tests/files.h"
#include "support/csv.h"
#include "support/tests/utf16.h"

#define EXPECT_HAS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

namespace ltlrace::results {
namespace {

using test::sat_run;
using Records = std::vector<Record>;

template <typename Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

std::string refusal(const std::string& text) {
  return error_of([&] { read_text(text); });
}

const std::string sample_header = "instance,config,repetition,status,wall_s,timeout_s,effort\n";

Records awkward_runs() {
  Records runs;
  for (const std::string& name : test::awkward_names()) {
    runs.push_back(sat_run(name, name, 0.25));
    runs.back().detail = name;
  }
  return runs;
}

TEST(Csv, AwkwardNamesSurviveTheRoundTrip) {
  EXPECT_TRUE(read_text(to_csv(awkward_runs())).records == awkward_runs());
}

TEST(Csv, NoCellIsASpreadsheetFormula) {
  Record run = sat_run("=1+1", "@a", 1);
  run.added = {{"=title", "=cmd()"}, {"delta", "-1.5"}};
  const std::string text = to_csv({run}, {"=title", "delta"});
  for (const char* start : {",=", ",@"}) EXPECT_EQ(text.find(start), std::string::npos) << text;
  EXPECT_HAS(text, ",-1.5\n");
  EXPECT_TRUE(read_text(text).records == Records{run});
}

TEST(Csv, ReadsWhatSpreadsheetsSave) {
  const Records clean = read_text(sample_header + "größe,b,1,sat,0.5,10,1200\n").records;
  const std::u16string tabbed =
      u"\uFEFFinstance\tconfig\trepetition\tstatus\twall_s\ttimeout_s\teffort\r\n"
      u"größe\tb\t1\tsat\t0.5\t10\t1200\r\n";
  const std::string semicolons = "instance;config;repetition;status;wall_s;timeout_s;effort\r\n";
  const std::string reordered = "Effort,\"status\",wall_s,timeout_s,config,repetition,instance\n";
  for (const std::string& saved : std::vector<std::string>{
           "\uFEFF" + sample_header + "größe,b,1,sat,0.5,10,1200",
           semicolons + ";;;;;;\r\ngröße;b;1;sat;0,5;10;1200\r\n\r\n",
           "sep=;\r\n" + semicolons + "größe;b;1,00;SAT;5,00E-01;10,0;1200\r\n",
           sample_header + "gr\xF6\xDF\x65,b,1,sat,\"0,5\",10,1200\r",
           reordered + "1200,sat,.5,10,b,1,größe",
           "My results\n\n" + sample_header + "größe,b,1,sat,0.5,10,1200\n",
           "Results, of March;;;;;;\r\n" + semicolons + "größe;b;1;sat;0,5;10;1200\r\n",
           test::utf16(tabbed, ByteOrder::Little), test::utf16(tabbed, ByteOrder::Big)}) {
    EXPECT_TRUE(read_text(saved).records == clean) << saved;
  }
}

TEST(Csv, PaddingIsNotPartOfAName) {
  const ResultFile file = read_text(
      "status, instance, config, repetition, wall_s, timeout_s,\nsat, a, \" b,\", 1, 0.5, 10,\n");
  EXPECT_EQ(file.records.at(0).instance, "a");
  EXPECT_EQ(file.records.at(0).config, " b,");
  EXPECT_TRUE(file.info.added_columns.empty());
}

TEST(Csv, SaysWhenItGuessesTheEncoding) {
  EXPECT_TRUE(warnings_of(read_text(sample_header + "ö,b,1,sat,1,10,\n")).empty());
  EXPECT_HAS(warnings_of(read_text(sample_header + "\xF6,b,1,sat,1,10,\n")).at(0),
             "row 2 is not UTF-8");
}

TEST(Csv, KeepsAddedColumns) {
  const ResultFile file = read_text("note," + sample_header + "mine,a,b,1,sat,1,10,\n");
  const ResultFile again = read_text(to_csv(file.records, file.info.added_columns));
  EXPECT_EQ(again.records.at(0).added.at(0), std::pair(std::string("note"), std::string("mine")));
}

TEST(Csv, NamesTheCauseAndThePlace) {
  EXPECT_HAS(refusal(""), "in.csv: the file is empty");
  EXPECT_HAS(refusal("PK\3\4"), "save it as CSV");
  EXPECT_HAS(refusal("instance,config\n"), "row 1: the header lacks repetition, status");
  EXPECT_HAS(refusal("x,y\n1,2\n"), "row 1: the header lacks instance");
  EXPECT_HAS(refusal("status," + sample_header), "two columns are named status");
  EXPECT_HAS(refusal("format," + sample_header + "2,a,b,1,sat,1,10,\n"), "use a newer ltlrace");
  EXPECT_HAS(refusal(sample_header + "\na,b,1,maybe,1,10,\n"), "row 3: status 'maybe'");
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,-1,10,\n"), "wall_s '-1'");
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,,10,\n"), "wall_s is empty");
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,1,10,1.23457E+11\n"), "rounded by a spreadsheet");
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,1,10,\"12,000\"\n"), "thousands separators");
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,0,5,10,7\n"), "needs quotes");
  EXPECT_HAS(refusal(sample_header + "\"a,b,1,sat,1,10,\na,b,2,sat,1,10,\n"), "never closed");
}

// A spreadsheet that expects decimal commas reads 1.234 as 1234.
TEST(Csv, RefusesTimesThatLostTheirDecimalPoint) {
  EXPECT_HAS(refusal(sample_header + "a,b,1,sat,1234567,10,\n"), "row 2: wall_s is 1234567");
}

TEST(Csv, DigestIsFnv1a) { EXPECT_EQ(digest("a"), "haf63dc4c8601ec8c"); }

class Writing : public testing::Test {
 protected:
  void TearDown() override { unlink(path.c_str()); }
  void put(const std::string& text) const { std::ofstream(path, std::ios::binary) << text; }
  std::string failure(IfExists mode) const {
    return error_of([&] { Writer(path, mode); });
  }

  std::string path = testing::TempDir() + "ltlrace-writing-" + std::to_string(getpid()) + ".csv";
};

TEST_F(Writing, NeverOverwritesUnaskedNorSharesAFile) {
  {
    Writer first(path, IfExists::Refuse);
    first.append(sat_run("a", "b", 1));
    EXPECT_HAS(failure(IfExists::Overwrite), "another ltlrace is writing");
  }
  EXPECT_HAS(failure(IfExists::Refuse), "already exists");
  EXPECT_EQ(read_file(path).records.size(), 1U);
  put("my thesis\n");
  EXPECT_HAS(failure(IfExists::Resume), "the header lacks");
}

TEST_F(Writing, ResumesAFileCutAtAnyByte) {
  const Records runs = {sat_run("a", "b", 1), sat_run("two\n\"lines\", ö", "b", 2)};
  const std::string whole = to_csv(runs);
  const std::size_t first_end = to_csv({runs[0]}).size();
  for (std::size_t size = 0; size <= whole.size(); ++size) {
    put(whole.substr(0, size));
    Writer writer(path, IfExists::Resume);
    const std::size_t kept = size + 1 >= whole.size() ? 2 : size + 1 >= first_end;
    ASSERT_EQ(read_file(path).records.size(), kept) << size;
    for (std::size_t i = kept; i < runs.size(); ++i) writer.append(runs[i]);
    ASSERT_TRUE(read_file(path).records == runs) << size;
  }
}

TEST_F(Writing, ResumesASpreadsheetsFile) {
  put("\uFEFFnote;instance;config;repetition;status;wall_s;timeout_s\r\nmine;a;b;1;sat;0,5;10\r\n");
  Writer(path, IfExists::Resume).append(sat_run("c", "b", 1));
  const Records runs = read_file(path).records;
  ASSERT_EQ(runs.size(), 2U);
  EXPECT_EQ(runs[0].wall_s, 0.5);
  EXPECT_EQ(runs[0].added.at(0).second, "mine");
  EXPECT_TRUE(runs[1] == sat_run("c", "b", 1));
}

TEST_F(Writing, NeverKeepsACutCell) {
  for (const std::vector<std::string>& added : {std::vector<std::string>{"conflicts"}, {}}) {
    Record run = measured_run();
    run.added.resize(added.size());
    const std::string whole = to_csv({run}, added);
    for (std::size_t size = 0; size <= whole.size(); ++size) {
      put(whole.substr(0, size));
      Writer writer(path, IfExists::Resume, added);
      if (read_file(path).records.empty()) writer.append(run);
      ASSERT_TRUE(read_file(path).records == Records{run}) << size;
    }
  }
}

TEST_F(Writing, GainsTheColumnsThatARowBrings) {
  Writer writer(path, IfExists::Refuse);
  writer.append(sat_run("a", "b", 1));
  writer.append(measured_run());
  EXPECT_TRUE((read_file(path).records == Records{sat_run("a", "b", 1), measured_run()}));
  EXPECT_HAS(failure(IfExists::Resume), "another ltlrace is writing");
  Record clash = sat_run("c", "b", 1);
  clash.added = {{"Status", "fine"}};
  EXPECT_HAS(error_of([&] { writer.append(clash); }), "a column 'status' of their own");
}

// Each cell that is not empty, by its row and its column's name.
std::map<std::pair<std::uint64_t, std::string>, std::string> cells_of(const std::string& text) {
  std::map<std::pair<std::uint64_t, std::string>, std::string> cells;
  std::vector<std::string> header;
  std::istringstream input(text);
  read_csv(input, "in.csv", [&](const CsvRow& row) {
    if (header.empty()) return void(header = row.cells);
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (!row.cells[i].empty()) cells[{row.number, header[i]}] = row.cells[i];
    }
  });
  return cells;
}

TEST_F(Writing, ResumesFilesOfTheFirstReleaseWithEveryCell) {
  for (const char* name : {"bench.csv", "frontier.csv"}) {
    const std::string old = old_file(name);
    put(old);
    Writer(path, IfExists::Resume, {"conflicts"}).append(measured_run());
    ResultFile file = read_file(path);
    EXPECT_TRUE(file.records.back() == measured_run());
    file.records.pop_back();
    ASSERT_FALSE(file.records.empty());
    EXPECT_EQ(cells_of(to_csv(file.records)), cells_of(old));
  }
}

TEST(Csv, KeepsAnOldFilesAddedColumnWhoseNameIsNowOurs) {
  std::string text;
  std::istringstream lines(old_file("frontier.csv"));
  for (std::string line; getline(lines, line);)
    text += line + (text.empty() ? ",Terms\n" : ",few\n");
  const ResultFile file = read_text(text);
  EXPECT_EQ(file.info.added_columns, std::vector<std::string>{"terms (column 29)"});
  EXPECT_EQ(file.records.at(0).added.at(0).second, "few");
}

TEST_F(Writing, ResumesOldAndNewFilesThatWereJoinedWithCat) {
  Records runs = read_text(old_file("bench.csv")).records;
  runs.insert(runs.begin(), measured_run());
  put(to_csv({measured_run()}, {"conflicts"}) + old_file("bench.csv"));
  Writer(path, IfExists::Resume).append(runs.emplace_back(sat_run("c", "b", 1)));
  EXPECT_TRUE(read_file(path).records == runs);
}

TEST_F(Writing, AFailedWriteLeavesWholeRows) {
  Writer writer(path, IfExists::Refuse);
  writer.append(sat_run("a", "b", 1));
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small = {to_csv({sat_run("a", "b", 1)}).size() + 20, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string error = error_of([&] { writer.append(sat_run("c", "b", 1)); });
  setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_HAS(error, "cannot write");
  EXPECT_EQ(read_file(path).records.size(), 1U);
  EXPECT_FALSE(read_file(path).info.cut_short);
}

}  // namespace
}  // namespace ltlrace::results
