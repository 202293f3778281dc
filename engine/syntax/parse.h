// Formula text in, Problem out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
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

/// The defines of a text that was parsed. They point into its bytes.
struct Defines;

/// Decodes, parses and sort-checks `bytes`, in linear time. Throws InputError, with the name, the
/// line, the column and a caret. For a property to use, it can keep the text's `defines`.
Problem parse(std::string_view bytes, const ParseOptions& options = {},
              std::shared_ptr<const Defines>* defines = nullptr);

enum class NewNames : std::uint8_t { Allowed, Refused };

struct PropertyScope {
  NewNames new_names = NewNames::Allowed;
  // What the model's text defines. The property may declare such a name anew.
  const Defines* defines = nullptr;
  std::span<const std::pair<std::string, Term>> terms = {};
  std::span<const Symbol> predicates = {};
};

/// Reads a formula about `model`, whose sorts and symbols it may use. It adds its own, and its
/// warnings, to the model, but leaves the model's formula alone. Where new names are refused, it
/// may still declare some.
Term parse_property(std::string_view bytes, const std::string& name, Problem& model,
                    const PropertyScope& scope);

/// Reads a function's body or a closed form in a witness: a term of sort `result` over the leaves
/// in `names`, with `ite(condition, a, b)` and without quantifiers or time. Messages call the text
/// `name`.
Term parse_definition(std::string_view text, const std::string& name, TermStore& store,
                      const std::vector<std::pair<std::string, Term>>& names, Sort result);

}  // namespace ltlrace
