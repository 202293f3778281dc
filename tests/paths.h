// Where tests find the checkout and what was built from it.
#pragma once

#include <string>

namespace ltlrace::test {

std::string source_dir();
std::string binary_dir();
/// The built `ltlrace`.
std::string program();

}  // namespace ltlrace::test
