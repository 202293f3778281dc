// The text of a file, and messages that point into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ltlrace {

/// A position in the decoded text, in bytes.
using Offset = std::uint32_t;

struct Place {
  Offset offset = 0;
  std::size_t line = 1;
  std::size_t column = 1;  // In characters.
};

class Source {
 public:
  /// Decodes UTF-8, UTF-16 or Windows-1252. `bytes` must outlive the source.
  Source(std::string name, std::string_view bytes);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  /// Valid UTF-8, without a byte-order mark. Lines end in LF, CRLF or CR.
  std::string_view text() const { return text_; }
  std::string_view text(Offset begin, Offset end) const { return text_.substr(begin, end - begin); }
  /// Takes time in proportion to the distance from `from`, which must not lie after `offset`.
  Place place(Offset offset, Place from = {}) const;

  // Each gives the place and the message, then the line with a caret.
  std::string warning(Offset offset, std::string_view message) const;
  /// To be passed to `fail`.
  std::string note(Offset offset, std::string_view message) const;
  [[noreturn]] void fail(Offset offset, std::string_view message,
                         std::string_view notes = {}) const;

 private:
  std::string diagnostic(Offset offset, std::string_view level, std::string_view message) const;
  std::string excerpt(Offset offset) const;

  std::string name_;
  std::string decoded_;  // Empty where the bytes were UTF-8 already.
  std::string_view text_;
};

}  // namespace ltlrace
