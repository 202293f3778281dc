// Tells the `if` of a conditional from a name that is spelt the same.
#pragma once

#include <optional>
#include <string_view>
#include <unordered_set>

#include "engine/syntax/tokens/lexer.h"

namespace ltlrace::syntax {

/// Whether the token is this name, without braces.
inline bool is_word(const Token& token, std::string_view word) {
  return token.type == TokenType::Name && token.word && token.text == word;
}

/// No operand can follow a name, so `if p` starts a conditional. But `if(x)` and `if - 1` are also
/// a call and a difference. Those start a conditional only if a `then` belongs to them.
class Conditionals {
 public:
  /// Whether the previous token, which stands in place of an operand, starts a conditional.
  bool started(const Lexer& lexer);

 private:
  /// Where each `if` stands that has a `then`. Found in one pass, when first needed.
  std::optional<std::unordered_set<Offset>> matched_;
};

}  // namespace ltlrace::syntax
