// The bounds in square brackets after a temporal operator.
#pragma once

#include "engine/syntax/tokens/lexer.h"

namespace ltlrace::syntax {

/// Reads the bounds that start with the `[` at `open`, and makes `token` the bounded operator.
/// Returns where they end.
Offset read_bounds(const Source& source, Offset open, Token& token);

}  // namespace ltlrace::syntax
