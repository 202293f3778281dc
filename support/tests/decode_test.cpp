#include "support/decode.h"

#include <gmock/gmock.h>

#include "support/error.h"
#include "support/source.h"
#include "support/tests/utf16.h"

namespace ltlrace {
namespace {

using namespace std::string_literals;
using test::utf16;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string decoded(const std::string& bytes) {
  std::string buffer;
  return std::string(decode(bytes, "in", buffer));
}

TEST(Decode, ReadsEveryEncodingAsTheSameText) {
  for (const std::string& bytes :
       {"x = größe €"s, "\uFEFFx = größe €"s, "x = gr\xF6\xDF\x65 \x80"s}) {
    EXPECT_EQ(decoded(bytes), "x = größe €");
  }
  for (const ByteOrder order : {ByteOrder::Little, ByteOrder::Big}) {
    EXPECT_EQ(decoded(utf16(u"\uFEFF温度 😀", order)), "温度 😀");
    EXPECT_EQ(decoded(utf16(u"größe > 1 😀", order)), "größe > 1 😀");
  }
  EXPECT_EQ(decoded(""), "");
}

TEST(Decode, DoesNotTakeTextThatBeginsInAsciiForUtf16) {
  const std::string cell =
      utf16(u"a cell that was pasted from a file in UTF-16", ByteOrder::Little);
  EXPECT_EQ(utf16_order(cell), ByteOrder::Little);
  EXPECT_EQ(utf16_order("format,instance,family,n,digest," + cell), std::nullopt);
}

TEST(Decode, DoesNotCopyUtf8) {
  const std::string bytes = "größe";
  std::string buffer;
  EXPECT_EQ(decode(bytes, "in", buffer).data(), bytes.data());
}

TEST(Decode, ReadsOnlyTheStrayBytesOfUtf8AsWindows1252) {
  EXPECT_EQ(to_utf8("größe caf\xE9"), "größe café");
  // In Windows-1252 these are ß and a quotation mark, which by chance are also UTF-8.
  EXPECT_EQ(to_utf8("\x84gro\xDF\x93"), "„groß“");
}

TEST(Decode, RefusesWhatIsNotText) {
  const auto refuses = [](const std::string& bytes, const std::string& why) {
    EXPECT_THAT([&] { decoded(bytes); }, ThrowsMessage<InputError>(HasSubstr(why)));
  };
  refuses("\xFF\xFE\0\0x\0\0\0"s, "UTF-32");
  refuses("a long line of text with one \0 in it"s, "binary data");
  refuses(utf16(u"\uFEFFab", ByteOrder::Little) + "c", "cut short at byte 6");
  refuses(utf16({u'\uFEFF', 0xDC00, u'a'}, ByteOrder::Big), "damaged");
}

TEST(Utf16Decoder, TakesPiecesOfAnySize) {
  const std::string bytes = utf16(u"a😀é😀😀数", ByteOrder::Little);
  for (std::size_t size = 1; size <= bytes.size(); ++size) {
    Utf16Decoder decoder(ByteOrder::Little);
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += size) {
      text += decoder.decode(bytes.substr(at, size));
    }
    EXPECT_EQ(text, "a😀é😀😀数") << size;
    EXPECT_FALSE(decoder.damage());
  }
}

TEST(Utf16Decoder, ReplacesHalfAPairAndGoesOn) {
  Utf16Decoder decoder(ByteOrder::Big);
  EXPECT_EQ(decoder.decode(utf16({u'a', 0xD800, u'b'}, ByteOrder::Big)), "a\uFFFDb");
  EXPECT_TRUE(decoder.damage());
}

TEST(Source, CountsLinesOfEveryEndingAndColumnsInCharacters) {
  const Source source("in", "a\nb\r\nc\rgröße x");
  const Place place = source.place(static_cast<Offset>(source.text().find('x')));
  EXPECT_EQ(place.line, 4U);
  EXPECT_EQ(place.column, 7U);
  EXPECT_EQ(source.place(place.offset, source.place(4)).line, 4U);
}

TEST(Source, PutsTheCaretUnderWideCharacters) {
  const Source source("in", "first\n温度 ? 1\nlast");
  EXPECT_EQ(source.warning(static_cast<Offset>(source.text().find('?')), "odd"),
            "in:2:4: warning: odd\n  温度 ? 1\n       ^");
}

TEST(Source, ShowsOnlyPartOfALongLine) {
  const std::string line = std::string(500, 'a') + '?' + std::string(500, 'b');
  const Source source("in", line);
  EXPECT_THAT([&] { source.fail(500, "odd"); },
              ThrowsMessage<InputError>(
                  testing::AllOf(HasSubstr("in:1:501: error: odd\n  ...aaa"), HasSubstr("bbb...\n"),
                                 testing::Not(HasSubstr(std::string(60, 'a'))))));
}

}  // namespace
}  // namespace ltlrace
