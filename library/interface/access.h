// The insides of the installed classes, for the library's own use.
#pragma once

#include <optional>
#include <stop_token>

#include "engine/logic/number.h"
#include "ltlrace/cancellation.h"
#include "ltlrace/check.h"
#include "ltlrace/term.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

struct Table::Column {
  enum class Kind : std::uint8_t { Texts, Coded, Integers, Floats, Times };

  std::string title;
  Kind kind = Kind::Texts;
  /// The texts or the labels, one after another, and where each ends.
  std::string bytes = {};
  std::vector<std::int64_t> ends = {};
  /// Positions of labels, integers or times.
  std::vector<std::int64_t> numbers = {};
  std::vector<double> floats = {};
  unsigned decimals = 0;

  /// Most cells of a wide log are empty. So `numbers` and `floats` keep only those that differ from
  /// the one above. This has a bit for each row, and for each word the number of ones before it.
  std::size_t rows = 0;
  std::vector<std::uint64_t> changes = {};
  std::vector<std::uint64_t> changes_before = {};

  std::size_t size() const;
  void drop_repeats();
  bool may_change_at(std::size_t row) const {
    return changes.empty() || (changes[row / 64] >> row % 64 & 1) != 0;
  }
  /// Of that row's cell, in `numbers` or `floats`.
  std::size_t place_of(std::size_t row) const;
  /// The cell, as a log in CSV would have it.
  void write(std::size_t row, std::string& cell) const;
};

struct Access {
  using Column = Table::Column;
  using FormulaData = Formula::Data;
  using Node = Term::Node;

  /// An Int, a Real or a bit-vector.
  static Value value(Value::Kind kind, const Number& number, std::uint32_t width = 0);
  static Number number(const Value& value);

  static const std::vector<std::shared_ptr<const Column>>& columns(const Table& table) {
    return table.columns_;
  }
  static void add(Table& table, Column column) { table.add_column(std::move(column)); }

  static Formula formula(std::shared_ptr<const FormulaData> data);
  static const FormulaData& data(const Formula& formula) { return *formula.data_; }
  static const Node& node(const Term& term) { return *term.node_; }
};

}  // namespace ltlrace::v1

namespace ltlrace::library {

std::stop_token token_of(const std::optional<v1::Cancellation>& cancellation);

}  // namespace ltlrace::library
