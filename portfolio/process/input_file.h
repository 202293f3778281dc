// Reads the files that users name. Each function throws InputError, naming the file, if it is
// missing, unreadable, a folder, or larger than `max_formula_bytes`.
#pragma once

#include <string>

namespace ltlrace::portfolio {

std::string read_input_file(const std::string& path);
std::string read_standard_input();

}  // namespace ltlrace::portfolio
