// Formula text in, Problem out.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "engine/logic/problem.h"

namespace ltlrace {

/// The longest text that `parse` takes. Callers check a file's size before they read it.
inline constexpr std::size_t max_formula_bytes = std::size_t{256} << 20;

struct ParseOptions {
  /// What messages call the text: a file's path, say.
  std::string name = "formula";
  /// Int or Real. Without it: Real if the formula has a decimal or a `/`, else Int.
  std::optional<Sort> default_sort;
  bool flexible = false;
};

/// Decodes, parses and sort-checks `bytes`, in linear time. Throws InputError, with the name, the
/// line, the column and a caret.
Problem parse(std::string_view bytes, const ParseOptions& options = {});

}  // namespace ltlrace
