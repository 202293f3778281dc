// The worker's side: what `ltlrace worker` does.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "portfolio/worker/protocol.h"

namespace ltlrace::portfolio {

/// Answers the request in `words` about the formula on stdin, then ends the process without
/// running destructors. Throws InputError only if `words` is no request.
[[noreturn]] void serve(const std::vector<std::string>& words);

/// The same for a fork. It reads the formula by `query`, and then answers the request that `choose`
/// gives. A verdict comes with the formula's `info`.
[[noreturn]] void serve_chosen(const Query& query,
                               std::function<Request(const FormulaInfo&)> choose);

}  // namespace ltlrace::portfolio
