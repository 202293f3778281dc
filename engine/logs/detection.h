// Tells a recorded log from a witness in JSON.
#pragma once

#include <string>
#include <string_view>

namespace ltlrace {

/// Whether a trace is a log rather than JSON: by the file's extension, or else by its first signs.
bool is_log(std::string_view bytes, const std::string& name);

}  // namespace ltlrace
