#include "tests/paths.h"

namespace ltlrace::test {

std::string source_dir() { return LTLRACE_SOURCE_DIR; }
std::string binary_dir() { return LTLRACE_BINARY_DIR; }
std::string program() { return binary_dir() + "/ltlrace"; }

}  // namespace ltlrace::test
