// The worker's side: what `ltlrace worker` does.
#pragma once

#include <string>
#include <vector>

#include "portfolio/worker/protocol.h"

namespace ltlrace::portfolio {

/// Answers the request in `words` about the formula on stdin, then ends the process without
/// running destructors. Throws InputError only if `words` is no request.
[[noreturn]] void serve(const std::vector<std::string>& words);

/// The same in a fork of a program with one thread, if `can_reserve_huge_pages`.
[[noreturn]] void serve_in_fork(const std::string& request);

}  // namespace ltlrace::portfolio
