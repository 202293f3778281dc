#include "support/csv.h"

#include <gmock/gmock.h>

#include <sstream>

#include "support/tests/utf16.h"

namespace ltlrace {
namespace {

using Grid = std::vector<std::vector<std::string>>;

std::vector<CsvRow> rows_of(const std::string& text, const std::vector<std::string>& titles = {}) {
  std::vector<CsvRow> rows;
  std::istringstream input(text);
  read_csv(
      input, "in.csv", [&](const CsvRow& row) { rows.push_back(row); }, titles);
  return rows;
}

Grid grid_of(const std::string& text, const std::vector<std::string>& titles = {}) {
  Grid grid;
  for (const CsvRow& row : rows_of(text, titles)) grid.push_back(row.cells);
  return grid;
}

TEST(CsvCells, FindsTheDelimiter) {
  for (const char* text : {"a,b\n1,2\n", "a;b\r\n1;2\r\n", "a\tb\r1\t2", "a|b\n1|2", "a, b\n1, 2\n",
                           "\uFEFFsep=:\na:b\n1:2\n", "\n;;\n\"a\";\"b\"\n1;2"}) {
    EXPECT_EQ(grid_of(text), (Grid{{"a", "b"}, {"1", "2"}})) << text;
  }
}

TEST(CsvCells, IsNotMisledByCommasInTitles) {
  EXPECT_EQ(grid_of("\"a, b, c\";d\n"), (Grid{{"a, b, c", "d"}}));
  EXPECT_EQ(grid_of("X;mean,min,max\n", {"x"}), (Grid{{"X", "mean,min,max"}}));
  EXPECT_EQ(grid_of("Values of x, and y\nx;y\n", {"x", "y"}).back(), (Grid::value_type{"x", "y"}));
}

TEST(CsvCells, ASingleColumnMayHoldDecimalCommas) {
  EXPECT_EQ(grid_of("x\n1,5\n\"2,5\"\n"), (Grid{{"x"}, {"1,5"}, {"2,5"}}));
}

TEST(CsvCells, NumbersRowsAsASpreadsheetDoes) {
  const std::vector<CsvRow> rows = rows_of("a,b\r\n\r\n\"two\r\nlines\",1\r\n,\r\n3,\"4");
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[1].number, 3U);
  EXPECT_EQ(rows[2].number, 5U);
  EXPECT_TRUE(rows[1].terminated && !rows[1].unclosed_quote);
  EXPECT_TRUE(!rows[2].terminated && rows[2].unclosed_quote);
}

TEST(CsvCells, ReadsBackWhatItWrites) {
  const Grid grid = {{"a", "b", "c"}, {"x,y;z", "say \"no\"", "two\nlines\t"}, {"", " pad ", ""}};
  EXPECT_EQ(grid_of(csv_line(grid[0]) + csv_line(grid[1]) + csv_line(grid[2])), grid);
}

TEST(CsvCells, ReadsUtf16AcrossItsBuffers) {
  for (const ByteOrder order : {ByteOrder::Little, ByteOrder::Big}) {
    std::u16string text = u"a\tb\r\n";
    for (int i = 0; i < 20'000; ++i) text += u"😀\t数字\r\n";
    Grid expected(20'001, {"😀", "数字"});
    expected[0] = {"a", "b"};
    EXPECT_TRUE(grid_of(test::utf16(text, order)) == expected);
  }
}

TEST(CsvCells, NamesWhatIsNotCsv) {
  for (const auto& refusal : std::vector<std::pair<std::string, std::string>>{
           {"PK\3\4", "save it as CSV"},
           {"\x1F\x8B", "gunzip"},
           {std::string("\xFF\xFE\0\0a\0\0\0", 8), "UTF-32"},
           {"a,b\n1,2\"3\n", "in.csv: row 2: a quote is out of place"}}) {
    EXPECT_THAT([&] { rows_of(refusal.first); },
                testing::ThrowsMessage<CsvError>(testing::HasSubstr(refusal.second)));
  }
}

}  // namespace
}  // namespace ltlrace
