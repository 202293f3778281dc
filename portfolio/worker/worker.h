// The worker's side: what `ltlrace worker` does.
#pragma once

#include <string>
#include <vector>

namespace ltlrace::portfolio {

/// Answers the request in `words` about the formula on stdin, then ends the process without
/// running destructors. Throws InputError only if `words` is no request.
[[noreturn]] void serve(const std::vector<std::string>& words);

}  // namespace ltlrace::portfolio
