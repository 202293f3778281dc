// Tells the comments of a log from its states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "support/csv.h"

namespace ltlrace::witness {

/// A row that starts like a comment may also be a state, whose first cell is a ticket such as
/// `#12`.
class CommentFinder {
 public:
  /// The header has `width` cells. `first_is_text`: any text would do in the first column.
  CommentFinder(std::size_t width, bool first_is_text)
      : width_(width), first_is_text_(first_is_text) {}

  /// Whether the row can only be a comment.
  bool skips(const CsvRow& row);
  /// After the last row. Throws InputError, naming the log, if a row could be either.
  void finish(const std::string& name) const;

 private:
  std::size_t width_;
  bool first_is_text_;
  /// The first row that has the mark of a comment and the cells of a state, or 0.
  std::uint64_t doubtful_ = 0;
  /// Some row is plainly a comment, or has no mark. So the marks are not just how the cells look.
  bool mixed_ = false;
};

}  // namespace ltlrace::witness
