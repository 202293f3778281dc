#include "engine/logic/value.h"

#include <stdexcept>

namespace ltlrace {

struct Value::Table {
  Value otherwise;
  Entries exceptions;
};

Value Value::array(Value otherwise, Entries exceptions) {
  std::erase_if(exceptions, [&](const auto& entry) { return entry.second == otherwise; });
  Value result;
  if (otherwise != result || !exceptions.empty())
    result.table_ = std::make_shared<Table>(Table{std::move(otherwise), std::move(exceptions)});
  return result;
}

const Value& Value::otherwise() const {
  static const Value first;
  return table_ ? table_->otherwise : first;
}

const Value::Entries& Value::exceptions() const {
  static const Entries none;
  return table_ ? table_->exceptions : none;
}

const Value& Value::at(const Value& index) const {
  const auto found = exceptions().find(index);
  return found == exceptions().end() ? otherwise() : found->second;
}

Value Value::with(const Value& index, Value element) const {
  if (at(index) == element) return *this;
  Entries changed = exceptions();
  changed.insert_or_assign(index, std::move(element));
  return array(otherwise(), std::move(changed));
}

void Value::refuse_array() { throw std::logic_error("an array was taken for a number"); }

// NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
std::strong_ordering Value::compare_arrays(const Value& a, const Value& b) {
  const std::strong_ordering defaults = a.otherwise() <=> b.otherwise();
  return defaults != 0 ? defaults : a.exceptions() <=> b.exceptions();
}

}  // namespace ltlrace
