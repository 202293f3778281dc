// Typed cells as the readers of logs take them.
#pragma once

#include <functional>
#include <string>

#include "ltlrace/check.h"
#include "support/csv.h"

namespace ltlrace::library {

/// A text that the readers take for this value, and for no other.
std::string cell_of(const v1::Value& value);

/// A row whose first cell is empty, so that no reader takes it for a comment or a total. The
/// columns follow.
CsvRow blank_row(std::size_t columns);

/// Passes on the titles, and then each row.
void for_each_row(const v1::Table& table, const std::function<void(const CsvRow&)>& sink);

}  // namespace ltlrace::library
