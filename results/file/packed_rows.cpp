// A row is its run's name, then a position and a cell for each other column that has a value, and
// then the added cells. A number takes seven bits a byte, and a text follows its length.
#include "results/file/packed_rows.h"

#include <algorithm>

#include "results/file/columns.h"

namespace ltlrace::results {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 20;

void pack_number(std::string& row, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) row += static_cast<char>(number | 0x80);
  row += static_cast<char>(number);
}

void pack_text(std::string& row, std::string_view text) {
  pack_number(row, text.size());
  row += text;
}

class Unpacker {
 public:
  explicit Unpacker(const char* row) : next_(row) {}

  std::uint64_t number() {
    std::uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
      const auto byte = static_cast<unsigned char>(*next_++);
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return number;
    }
  }

  std::string_view text() {
    const std::size_t size = number();
    next_ += size;
    return {next_ - size, size};
  }

  // A braced list is evaluated from the left.
  PackedRows::RunName run() { return PackedRows::RunName{text(), text(), number()}; }

 private:
  const char* next_;
};

}  // namespace

const char* PackedRows::store(const Record& record) {
  std::string row;
  pack_text(row, record.instance);
  pack_text(row, record.config);
  pack_number(row, record.repetition);
  std::size_t position = 0;
  for (const Column& column : columns()) {
    ++position;
    if (column.name == "instance" || column.name == "config" || column.name == "repetition")
      continue;
    const std::string cell = format_cell(record, column);
    if (cell.empty()) continue;
    pack_number(row, position);
    pack_text(row, cell);
  }
  pack_number(row, 0);
  pack_number(row, record.added.size());
  for (const auto& [title, cell] : record.added) {
    pack_text(row, title);
    pack_text(row, cell);
  }
  if (blocks_.empty() || blocks_.back().size() + row.size() > blocks_.back().capacity())
    blocks_.emplace_back().reserve(std::max(block_size, row.size()));
  std::string& block = blocks_.back().append(row);
  return &block[block.size() - row.size()];
}

Record PackedRows::operator[](std::size_t row) const {
  Unpacker packed(rows_[row]);
  Record record;
  std::tie(record.instance, record.config, record.repetition) = packed.run();
  while (const std::size_t position = packed.number())
    parse_cell(packed.text(), columns()[position - 1], record);
  record.added.resize(packed.number());
  for (auto& [title, cell] : record.added) {
    title = packed.text();
    cell = packed.text();
  }
  return record;
}

PackedRows::RunName PackedRows::run(std::size_t row) const { return Unpacker(rows_[row]).run(); }

}  // namespace ltlrace::results
