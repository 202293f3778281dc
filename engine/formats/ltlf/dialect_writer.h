// Writes a propositional formula about the future in another tool's syntax.
#pragma once

#include <string>
#include <string_view>

#include "engine/logic/problem.h"

namespace ltlrace::ltlf {

/// Where the tools differ. All of them have `! & | -> <-> F G U R true false`.
struct Spellings {
  std::string_view tool;
  std::string_view strong_next;
  std::string_view weak_next;
  bool has_weak_until = false;
  bool has_strong_release = false;
  /// A name that the tool reads as a proposition. It need not differ from the others.
  std::string (*spell)(std::string_view name) = nullptr;
};

/// One line, with brackets round every binary operand, so that precedence plays no part. Throws
/// InputError for data, the past, and a text that would pass the limit on the size of formulas.
std::string write_dialect(Problem& problem, const Spellings& spellings);

inline constexpr std::string_view lower_case_name_bytes = "abcdefghijklmnopqrstuvwxyz0123456789_";
bool is_lower_case_name(std::string_view name);

}  // namespace ltlrace::ltlf
