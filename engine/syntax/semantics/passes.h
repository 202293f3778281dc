// The passes that follow the reading, in order. Each throws InputError.
#pragma once

#include <utility>
#include <vector>

#include "engine/syntax/grammar/syntax.h"

namespace ltlrace::syntax {

/// Replaces every Call and Parameter.
void expand_defines(const Source& source, Syntax& syntax);
/// Settles which calls are operators of the theories, and marks their names as unused.
void resolve_operators(const Source& source, Syntax& syntax);
/// Finds the numerals, array values and undeclared names that must be bit-vectors or arrays. It is
/// the first step of `infer_sorts`, which reports what does not fit together.
void infer_theory_sorts(const Source& source, Syntax& syntax, Sort result);
/// Gives every entity its sort, and checks that the whole can be of sort `result`.
void infer_sorts(const Source& source, Syntax& syntax, Sort result);
/// Checks what stands inside terms, shifts and quantifiers.
void check_nesting(const Source& source, const Syntax& syntax);

struct Built {
  Term root;
  /// The free symbols that it declared.
  std::vector<Symbol> symbols;
  /// The operands of the outermost conjunction, each with its start.
  std::vector<std::pair<Term, Offset>> conjuncts;
};
Built build_terms(const Source& source, Syntax& syntax, Sort result);

}  // namespace ltlrace::syntax
