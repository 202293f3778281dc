#include "engine/logs/comments.h"

#include <fmt/format.h>

#include "support/text.h"

namespace ltlrace::witness {

bool CommentFinder::skips(const CsvRow& row) {
  const std::string_view first = trim(row.cells[0]);
  const std::size_t mark = comment_mark_size(first);
  // A spreadsheet shows an error as `#N/A` or `####`, which must not pass for a comment.
  const bool spaced = first.substr(mark).starts_with(' ');
  const bool narrow = row.cells.size() < width_;
  const bool comment =
      mark > 0 && (narrow || (spaced && (!first_is_text_ || row.cells.size() > width_)));
  if (mark == 0 || comment) {
    mixed_ = true;
  } else if (first_is_text_ && doubtful_ == 0) {
    doubtful_ = row.number;
  }
  return comment;
}

void CommentFinder::finish(const std::string& name) const {
  if (doubtful_ == 0 || !mixed_) return;
  throw InputError(
      fmt::format("{}: row {}: error: it starts like a comment, but has the cells of a "
                  "state; delete the row, or the mark at its start",
                  name, doubtful_));
}

}  // namespace ltlrace::witness
