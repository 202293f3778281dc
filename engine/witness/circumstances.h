// The values that give a formula about one state its truth value, for messages.
#pragma once

#include <string>

#include "engine/witness/structure.h"

namespace ltlrace::witness {

/// `, where x is 3`, say, or `, for k = Item#1, where stock[k] is -1`. Empty if none stand out.
std::string circumstances(const Problem& problem, Structure& structure, Term formula,
                          std::size_t state);

}  // namespace ltlrace::witness
