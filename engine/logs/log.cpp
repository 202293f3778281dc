#include "engine/logs/log.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "engine/logs/columns.h"
#include "engine/logs/comments.h"
#include "engine/logs/model_trace.h"
#include "support/csv.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace {
namespace {

using namespace witness;

bool is_total_label(std::string_view cell) {
  constexpr std::array<std::string_view, 9> labels = {
      "total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean", "mittelwert"};
  std::string label = lower_case(trim(cell));
  if (label.ends_with(':')) label.pop_back();
  return std::ranges::count(labels, label) != 0;
}

/// Finds the header, and tells the states from the other rows.
class LogReader {
 public:
  LogReader(const std::string& name, const Problem& problem, const LogForm& form,
            std::optional<DecimalSign> sign)
      : name_(name), finder_(problem, form, name), values_(name, problem, form, sign) {}

  /// After `read`: the variables that lack a value in some state.
  const GivenValues& gaps() const { return gaps_; }

  /// After `read`.
  std::optional<std::string> warning() const {
    std::set<std::size_t> used;
    for (const LogColumn& column : values_.columns()) used.insert(column.position);
    return warn_of_case_column(name_, header_, used);
  }

  Witness read(std::string_view bytes) {
    std::istringstream input{std::string(bytes)};
    return finish(read_csv(
        input, name_, [&](const CsvRow& row) { add(row); }, finder_.titles()));
  }

  Witness read(const RowSource& rows) {
    values_.take_numbers_from(rows);
    rows.for_each([&](const CsvRow& row) { add(row); }, std::nullopt);
    return finish(header_.delimiter);
  }

 private:
  Witness finish(char delimiter) {
    if (header_.number == 0) finder_.fail();
    if (values_.rows().empty())
      fail(header_.number, "the log has no row below this header, and a trace needs a state");
    comments_.finish(name_);
    if (total_ && total_->row == values_.rows().back()) {
      fail(total_->row, quote(total_->text) +
                            " looks like a summary, not a state; delete the row, or that word");
    }
    return values_.finish(delimiter, gaps_);
  }

  void add(const CsvRow& row) {
    if (row.unclosed_quote) fail(row.number, "a quote is never closed");
    if (header_.number == 0) return seek_header(row);
    // What was taken for a header after a `#` may have been a comment on the real one.
    if (values_.rows().empty() && comment_mark_size(trim(header_.cells[0])) > 0 &&
        !finder_.symbols().empty()) {
      seek_header(row);
      if (header_.number == row.number) return;
    }
    if (comments_.skips(row)) {
      if (row.number == last_row_ + 1) ++last_row_;
      return;
    }
    check_shape(row);
    values_.add(row);
    last_row_ = row.number;
    if (!first_column_enumerated_ && is_total_label(row.cells[0]))
      total_ = {row.number, row.cells[0]};
  }

  void seek_header(const CsvRow& row) {
    const auto positions = finder_.match(row);
    if (!positions) return;
    header_ = row;
    // A delimiter at the end of the line makes no column.
    for (width_ = row.cells.size(); width_ > 1 && trim(row.cells[width_ - 1]).empty();) --width_;
    last_row_ = row.number;
    values_.start(row, finder_, *positions);
    bool first_is_text = true;
    first_column_enumerated_ = false;
    for (const LogColumn& column : values_.columns()) {
      if (column.position != 0) continue;
      first_is_text = column.holds_texts() || column.symbol.sort().is_uninterpreted();
      if (column.symbol.sort().is_enumeration()) first_column_enumerated_ = true;
    }
    comments_ = CommentFinder(width_, first_is_text);
  }

  void check_shape(const CsvRow& row) {
    if (row.cells == header_.cells)
      fail(row.number, "the header comes again, as if two logs were joined; check each on its own");
    std::size_t width = row.cells.size();
    // Empty cells past the header are a habit of the writer only if every row has them. In some
    // rows alone, they are what an unquoted decimal comma has pushed out.
    if (values_.rows().empty()) first_width_ = width;
    if (width <= header_.cells.size() || width == first_width_) {
      while (width > width_ && trim(row.cells[width - 1]).empty()) --width;
    }
    if (first_width_ > header_.cells.size() && row.cells.size() < first_width_) {
      fail(values_.rows().front(),
           "it has more cells than the header and than row " + std::to_string(row.number));
    }
    if (width < width_ || width > header_.cells.size()) {
      fail(row.number,
           fmt::format("it has {}, but the header has {}{}", counted(width, "cell"), width_,
                       width > width_
                           ? "; a number with a comma needs quotes, or semicolons between the cells"
                           : ""));
    }
    // Blank rows are skipped. With one column, though, a missing value looks the same.
    if (width_ == 1 && row.number > last_row_ + 1) {
      fail(last_row_ + 1, "it is empty, which may be a missing value; fill it in, or delete it");
    }
  }

  [[noreturn]] void fail(std::uint64_t row, const std::string& why) const {
    throw InputError(fmt::format("{}: row {}: error: {}", name_, row, why));
  }

  const std::string& name_;
  HeaderFinder finder_;
  ColumnReader values_;
  CommentFinder comments_{0, false};
  /// The last row that was read, or skipped as a comment.
  std::uint64_t last_row_ = 0;
  CsvRow header_;
  /// The cells of the header, up to its last title; and all those of the first row below it.
  std::size_t width_ = 0;
  std::size_t first_width_ = 0;
  bool first_column_enumerated_ = false;  // Then a word such as Total is a value.
  /// The first row that begins with a word like `Total`.
  std::optional<CellPlace> total_;
  GivenValues gaps_;
};

template <class Log>
Witness read_log_of_model(LogReader reader, const Log& log, const std::string& name, Input& model) {
  Witness trace = reader.read(log);
  if (const auto warning = reader.warning()) model.problem.warnings.push_back(*warning);
  require_settled_property(model, trace, reader.gaps(), name);
  return trace;
}

}  // namespace

Witness read_log(std::string_view bytes, const std::string& name, const Problem& problem,
                 std::optional<DecimalSign> decimal_sign) {
  return LogReader(name, problem, {}, decimal_sign).read(bytes);
}

Witness read_log(std::string_view bytes, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign) {
  return read_log_of_model({name, model.problem, model.log, decimal_sign}, bytes, name, model);
}

Witness read_log(const RowSource& rows, const std::string& name, Input& model,
                 std::optional<DecimalSign> decimal_sign) {
  return read_log_of_model({name, model.problem, model.log, decimal_sign}, rows, name, model);
}

}  // namespace ltlrace
