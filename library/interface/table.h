// Typed cells as the readers of logs take them.
#pragma once

#include <string>

#include "engine/logs/log.h"
#include "ltlrace/check.h"

namespace ltlrace::library {

/// A text that the readers take for this value, and for no other.
std::string cell_of(const v1::Value& value);

/// A row whose first cell is empty, so that no reader takes it for a comment or a total. The
/// columns follow.
CsvRow blank_row(std::size_t columns);

/// The titles, and then each row. The table must outlive it.
RowSource rows_of(const v1::Table& table);

}  // namespace ltlrace::library
