#include "support/csv.h"

#include <csv.h>
#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <optional>
#include <set>
#include <utility>

#include "support/decode.h"
#include "support/text.h"

namespace ltlrace {
namespace {

// The input as UTF-8 or Windows-1252 without a byte-order mark, piece by piece.
class CsvInput {
 public:
  CsvInput(const ByteSource& input, const std::string& name) : input_(input), name_(name) {}

  std::string first() {
    std::string bytes = next();
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
      throw CsvError(name_ + ": this is a spreadsheet's own format, or an archive; save it as CSV");
    }
    if (bytes.starts_with("\x1F\x8B"))
      throw CsvError(name_ + ": this is compressed; gunzip it first");
    if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) {
      throw CsvError(name_ + ": the text is in UTF-32; save it as UTF-8");
    }
    // A file that was cut short within a character is still UTF-16.
    if (const auto order = utf16_order(std::string_view(bytes).substr(0, bytes.size() / 2 * 2))) {
      bytes = utf16_.emplace(*order).decode(bytes);
    }
    while (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
    return bytes;
  }

  /// Empty at the end.
  std::string next() {
    for (std::string bytes = input_(); !bytes.empty(); bytes = input_()) {
      if (utf16_) bytes = utf16_->decode(bytes);
      if (!bytes.empty()) return bytes;
    }
    return {};
  }

 private:
  const ByteSource& input_;
  const std::string& name_;
  std::optional<Utf16Decoder> utf16_;
};

constexpr std::string_view delimiters = ",;\t|";

// A line of the input, split at one delimiter.
struct HeaderCandidate {
  std::string_view line;
  char delimiter = ';';
  std::size_t cells = 1;
  /// Twice the number of cells that are expected titles, less one if the line may be a comment.
  std::size_t titles = 0;
};

HeaderCandidate split_line(std::string_view line, char delimiter,
                           const std::set<std::string>& titles) {
  HeaderCandidate split = {line, delimiter, 0, 0};
  std::string cell;
  bool quoted = false;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i == line.size() || (line[i] == delimiter && !quoted)) {
      ++split.cells;
      const std::string title = lower_case(trim(std::exchange(cell, {})));
      const std::string bare(
          trim(std::string_view(title).substr(split.cells == 1 ? comment_mark_size(title) : 0)));
      split.titles += titles.contains(title) || titles.contains(bare) ? 2 : 0;
    } else if (line[i] == '"') {
      quoted = !quoted;
    } else {
      cell += line[i];
    }
  }
  if (split.titles > 0 && line[0] != delimiter && comment_mark_size(line) > 0) --split.titles;
  return split;
}

// The line and the delimiter that give the most expected titles. Failing that, the first line that
// holds a word, with the delimiter that is commonest in it. A header of one cell counts as split at
// semicolons, since a comma below it can only be a decimal comma.
HeaderCandidate find_header(std::string_view text, std::string_view candidates,
                            const std::vector<std::string>& expected_titles) {
  constexpr std::size_t most_lines = 100;
  std::set<std::string> titles;
  for (const std::string& title : expected_titles) titles.insert(lower_case(title));
  std::optional<HeaderCandidate> best;
  for (std::size_t lines = 0; !text.empty() && lines < most_lines;) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.find_first_not_of(" \t,;\"") == std::string_view::npos) continue;
    ++lines;
    for (const char delimiter : candidates) {
      HeaderCandidate split = split_line(line, delimiter, titles);
      if (split.cells == 1) split.delimiter = ';';
      const bool same_line = best && best->line.data() == line.data();
      if (!best || split.titles > best->titles ||
          (same_line && split.titles == best->titles && split.cells > best->cells)) {
        best = split;
      }
    }
  }
  return best.value_or(HeaderCandidate());
}

// Excel's first line `sep=;`.
std::optional<char> take_declared_delimiter(std::string& text) {
  if (!text.starts_with("sep=") || text.size() <= 4) return std::nullopt;
  const char delimiter = text[4];
  text.erase(0, 5);
  return delimiter;
}

// Whether most cells begin or end with a space, as in `a, b, c`.
bool is_padded(std::string_view header, char delimiter) {
  int balance = 0;
  for (std::size_t i = 1; i + 1 < header.size(); ++i) {
    if (header[i] == delimiter) balance += header[i - 1] == ' ' || header[i + 1] == ' ' ? 1 : -1;
  }
  return balance > 0;
}

// Collects rows, so that no exception has to pass through libcsv.
class CsvParser {
 public:
  CsvParser(char delimiter, bool padded) {
    csv_init(&parser_, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
    csv_set_space_func(&parser_, padded ? is_space : is_never_space);
    csv_set_blk_size(&parser_, std::size_t{1} << 16);
  }
  CsvParser(const CsvParser&) = delete;
  CsvParser& operator=(const CsvParser&) = delete;
  ~CsvParser() { csv_free(&parser_); }

  /// False at a misplaced quote.
  bool feed(std::string_view text) {
    return csv_parse(&parser_, text.data(), text.size(), on_cell, on_row, this) == text.size();
  }

  void finish() {
    row_.terminated = false;
    if (csv_fini(&parser_, on_cell, on_row, this) == 0) return;
    row_.unclosed_quote = true;
    csv_set_opts(&parser_, 0);
    csv_fini(&parser_, on_cell, on_row, this);
  }

  std::vector<CsvRow> take_rows() { return std::exchange(rows_, {}); }
  std::uint64_t row_number() const { return row_.number; }

 private:
  static int is_space(unsigned char c) { return c == ' ' ? 1 : 0; }
  static int is_never_space(unsigned char /*c*/) { return 0; }

  static void on_cell(void* text, std::size_t size, void* self) {
    static_cast<CsvParser*>(self)->row_.cells.emplace_back(static_cast<const char*>(text), size);
  }

  static void on_row(int end, void* self) { static_cast<CsvParser*>(self)->end_row(end); }

  void end_row(int end) {
    const bool rest_of_crlf = std::exchange(last_end_, end) == '\r' && end == '\n';
    if (rest_of_crlf && row_.cells.empty()) return;
    CsvRow row = std::exchange(row_, CsvRow{row_.number + 1, {}});
    row_.cells.reserve(row.cells.size());
    row.delimiter = static_cast<char>(csv_get_delim(&parser_));
    const auto blank = [](const std::string& cell) { return trim(cell).empty(); };
    if (!std::all_of(row.cells.begin(), row.cells.end(), blank)) rows_.push_back(std::move(row));
  }

  csv_parser parser_{};
  CsvRow row_{1, {}};
  std::vector<CsvRow> rows_;
  int last_end_ = 0;
};

// Semicolons and tabs too: spreadsheets split on them by default.
std::string quoted_if_needed(const std::string& cell) {
  if (cell.find_first_of(",;\t\"\r\n") == std::string::npos) return cell;
  std::string quoted(2 * cell.size() + 2, '\0');
  quoted.resize(csv_write(quoted.data(), quoted.size(), cell.data(), cell.size()));
  return quoted;
}

}  // namespace

std::size_t comment_mark_size(std::string_view text) {
  return text.starts_with("//") ? 2 : text.find_first_of("#%;") == 0 ? 1 : 0;
}

char read_csv(std::istream& input, const std::string& name,
              const std::function<void(const CsvRow&)>& sink,
              const std::vector<std::string>& expected_titles) {
  const ByteSource pieces = [&] {
    std::string bytes(std::size_t{1} << 16, '\0');
    input.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    if (input.bad()) throw CsvError(name + ": cannot read it; is it a folder?");
    bytes.resize(static_cast<std::size_t>(input.gcount()));
    return bytes;
  };
  return read_csv(pieces, name, sink, expected_titles);
}

char read_csv(const ByteSource& input, const std::string& name,
              const std::function<void(const CsvRow&)>& sink,
              const std::vector<std::string>& expected_titles) {
  CsvInput source(input, name);
  std::string text = source.first();
  const std::optional<char> declared = take_declared_delimiter(text);
  const HeaderCandidate header =
      find_header(text, declared ? std::string_view(&*declared, 1) : delimiters, expected_titles);
  const char delimiter = declared.value_or(header.delimiter);
  // Names keep their spaces, unless the header shows that the whole file is padded.
  CsvParser parser(delimiter, is_padded(header.line, delimiter));
  for (; !text.empty(); text = source.next()) {
    const bool well_formed = parser.feed(text);
    for (const CsvRow& row : parser.take_rows()) sink(row);
    if (!well_formed) {
      throw CsvError(fmt::format(
          "{}: row {}: a quote is out of place; in CSV, a cell that holds quotes is itself "
          "quoted, with each quote inside it doubled",
          name, parser.row_number()));
    }
  }
  parser.finish();
  for (const CsvRow& row : parser.take_rows()) sink(row);
  return delimiter;
}

std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) line += quoted_if_needed(cell) + ',';
  line.back() = '\n';
  return line;
}

}  // namespace ltlrace
