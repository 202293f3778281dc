// The commands of an SMT-LIB 2 script, as far as Horn clauses and VMT use them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/smtlib/term_reader.h"
#include "engine/verdict.h"

namespace ltlrace::smtlib {

/// What the declared names of a script are.
enum class Dialect : std::uint8_t {
  /// Predicates only. One without arguments is applied to `true`, so that Trait::Application marks
  /// every use of a predicate.
  Horn,
  /// Variables, rigid functions and uninterpreted sorts.
  Vmt,
};

struct Declared {
  /// Its name differs from that of every other, even where `written` differs only in its spaces.
  Symbol symbol;
  std::string_view written;
  std::size_t arity = 0;
};

struct Assertion {
  enum class Command : std::uint8_t { Assert, Rule, Query };

  /// Of a query, its negation. The variables of `declare-var` are free in it.
  Term formula;
  Offset offset = 0;
  Command command = Command::Assert;
};

/// Its views point into the source.
struct Script {
  std::vector<Sort> sorts;
  std::vector<Declared> declared;
  /// The names that `define-fun` and `define-const` give.
  std::set<std::string_view> defined;
  /// Those without parameters, and their terms.
  std::vector<std::pair<std::string_view, Term>> named_terms;
  std::vector<Assertion> assertions;
  std::vector<Annotation> annotations;
  /// From `(set-info :status ...)`, in the script's own sense.
  std::optional<Verdict> status;
};

/// What earlier scripts declared, by name. A script that declares the same again shares it.
struct Signature {
  std::map<std::string, Sort, std::less<>> sorts;
  std::map<std::string, Symbol, std::less<>> symbols;
};

/// Throws InputError.
Script read_script(TermBuilder& builder, Dialect dialect, Signature* shared = nullptr);

/// Whether the text starts, after any comments, with a command of SMT-LIB.
bool is_script(std::string_view text);
/// Whether a bracket opens with this word, outside comments, strings and symbols in bars.
bool has_command(std::string_view text, std::string_view name, bool at_any_depth = false);

}  // namespace ltlrace::smtlib
