// What `ltlrace call` does: it makes the calls that libltlrace sends it.
#pragma once

#include <string>
#include <vector>

#include "library/interface/channel.h"

namespace ltlrace::library {

/// Takes the words after `call_command`. Ends the process once the caller has hung up and all that
/// was started is gone. Throws InputError if the caller is of another version, or is no library.
[[noreturn]] void serve_calls(const std::vector<std::string>& words);

}  // namespace ltlrace::library
