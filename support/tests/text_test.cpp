#include "support/text.h"

#include <gtest/gtest.h>

#include "support/suggestion.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

TEST(Text, TrimsEveryKindOfSpace) {
  EXPECT_EQ(trim("\u00A0 \ta b\r\n\u00A0"), "a b");
  EXPECT_EQ(trim(" \n"), "");
  EXPECT_EQ(trim("à"), "à");  // It ends in the same byte as a no-break space.
}

TEST(Text, LowersOnlyAscii) { EXPECT_EQ(lower_case("Wall_S Ä"), "wall_s Ä"); }

TEST(Text, KeepsControlCharactersOffTheTerminal) {
  EXPECT_EQ(one_line("a\nb\x1B[2J"), "a b [2J");
  EXPECT_EQ(quote("a\u202Eb\xFF"), "'a b?'");
}

TEST(Text, AbridgesBetweenCharacters) {
  std::string name;
  for (int i = 0; i < 100; ++i) name += "数";
  EXPECT_EQ(abridge(name), name.substr(0, 27) + " ... " + name.substr(0, 27));
  EXPECT_EQ(abridge("short"), "short");
}

TEST(Text, CountsNouns) {
  EXPECT_EQ(counted(0, "run") + ", " + counted(1, "run"), "0 runs, 1 run");
}

TEST(Text, CutsListsShort) {
  EXPECT_EQ(short_list({"a", "b"}, 2), "a, b");
  EXPECT_EQ(short_list({"a", "b", "c"}, 2), "a, b and 1 more");
}

TEST(Unicode, FindsInvalidBytesAtAnyOffset) {
  for (std::size_t offset = 0; offset < 20; ++offset) {
    const std::string start(offset, 'a');
    EXPECT_TRUE(is_utf8(start + "é and more text"));
    for (const char* bad : {"\xE9", "\xC0\xAF", "\xED\xA0\x80", "\xF0\x9F"}) {
      EXPECT_FALSE(is_utf8(start + bad + " and more text")) << offset;
      EXPECT_FALSE(is_utf8(start + bad)) << offset;
    }
  }
}

TEST(Unicode, MeasuresTerminalColumns) { EXPECT_EQ(display_width("e\u0301温\xFF"), 4U); }

TEST(Unicode, GivesLookalikesOneSpelling) { EXPECT_EQ(normalized("e\u0301\u00A0x"), "é x"); }

TEST(Suggestion, NamesOnlyACloseCandidate) {
  const std::vector<std::string> names = {"timeout", "Closed", "x"};
  EXPECT_EQ(suggestion("tiemout", names), "; did you mean 'timeout'?");
  EXPECT_EQ(suggestion("closed", names), "; did you mean 'Closed'?");
  EXPECT_EQ(suggestion("y", names), "");
  EXPECT_EQ(suggestion("memory", names), "");
}

}  // namespace
}  // namespace ltlrace
