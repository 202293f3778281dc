// What a script in SMT-LIB 2 says of itself. It is not parsed, so any logic will do.
#pragma once

#include <optional>
#include <string_view>

#include "engine/verdict.h"

namespace ltlrace::portfolio {

/// Whether the text begins with a command of SMT-LIB.
bool is_smtlib_script(std::string_view text);

/// The answer to its `(check-sat)`, by `(set-info :status ...)`. Nothing if that is `unknown` or
/// missing, or if the script states several that differ.
std::optional<Verdict> smtlib_status(std::string_view text);

}  // namespace ltlrace::portfolio
