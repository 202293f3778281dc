// Many records, in about as much memory as their file takes on the disk.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <tuple>

#include "results/file/record.h"

namespace ltlrace::results {

/// Numbers keep the precision that a result file has.
class PackedRows {
 public:
  /// The instance, the configuration and the repetition.
  using RunName = std::tuple<std::string_view, std::string_view, std::uint64_t>;

  std::size_t size() const { return rows_.size(); }
  void push_back(const Record& record) { rows_.push_back(store(record)); }
  void replace(std::size_t row, const Record& record) { rows_[row] = store(record); }

  Record operator[](std::size_t row) const;
  /// Much quicker than the whole record. The names last as long as this object.
  RunName run(std::size_t row) const;

 private:
  const char* store(const Record& record);

  /// No block grows past its first capacity, so the rows stay where they are.
  std::deque<std::string> blocks_;
  std::deque<const char*> rows_;
};

}  // namespace ltlrace::results
