// Decimals, under the names by which the readers of process models know them.
#pragma once

#include "engine/logic/decimal.h"

namespace ltlrace::process {

using ltlrace::decimal_text;
using ltlrace::max_digits;
using ltlrace::numeral_size;
using ltlrace::parse_decimal;

}  // namespace ltlrace::process
