// Messages for text that is nearly a formula.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

/// Fails at a token that cannot start an operand.
[[noreturn]] void fail_without_operand(const Lexer& lexer);
/// Fails at a token that cannot follow an operand.
[[noreturn]] void fail_without_operator(const Lexer& lexer);
/// Fails at a token that neither goes on with the body of a define nor ends it.
[[noreturn]] void fail_without_semicolon(const Lexer& lexer);
/// Fails at a keyword that stands where a name must.
[[noreturn]] void fail_as_reserved(const Source& source, const Token& token);

/// Whether the lexer is at a declaration, rather than at a formula that starts with such a word.
bool at_declaration(const Lexer& lexer);
/// What to write, after a semicolon, if `name` looks like one or more operators. Else nothing.
std::string operator_advice(std::string_view name);

}  // namespace ltlrace::syntax
