// How operators and names are spelt, and the spellings of other tools that we answer with advice.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/logic/kind.h"
#include "support/source.h"

namespace ltlrace::syntax {

struct Spelling {
  std::string_view text;
  Kind kind = Kind::True;
  /// If not empty, this is no operator of ours, and here is what to write.
  std::string_view advice = {};
};

/// The operator or truth value that a whole word spells.
std::optional<Kind> keyword(std::string_view word);
/// The longest symbol that `text` starts with, if any.
const Spelling* leading_symbol(std::string_view text);
/// The words of a list that has one space between any two.
std::vector<std::string_view> words_of(std::string_view list);

/// How many bytes of `text` make a name or a keyword. 0 if it starts with none.
Offset word_size(std::string_view text);
/// Whether a character beyond ASCII is a space, or is invisible.
bool is_blank(char32_t code);

}  // namespace ltlrace::syntax
