// Formula text in, Problem out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/logic/problem.h"
#include "engine/syntax/tokens/limits.h"
#include "support/input_size.h"

namespace ltlrace {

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

enum class NewNames : std::uint8_t { Allowed, Refused };

/// Reads a formula about `model`, whose sorts and symbols it may use. It adds its own, and its
/// warnings, to the model, but leaves the model's formula alone. Where new names are refused, it
/// may still declare some.
Term parse_property(std::string_view bytes, const std::string& name, Problem& model, NewNames rule);

/// Reads a function's body or a closed form in a witness: a term of sort `result` over the leaves
/// in `names`, with `ite(condition, a, b)` and without quantifiers or time. Messages call the text
/// `name`.
Term parse_definition(std::string_view text, const std::string& name, TermStore& store,
                      const std::vector<std::pair<std::string, Term>>& names, Sort result);

}  // namespace ltlrace
