// What a reader of a file format is told, and what it gives.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/log_form.h"
#include "engine/logic/problem.h"
#include "engine/witness/witness.h"

namespace ltlrace {

namespace pddl {
struct Model;
}

struct ReadOptions {
  /// What messages call the text: a file's path, say. Without `from`, its extension decides.
  std::string name = "formula";
  /// As in ParseOptions. Other formats have no undeclared numbers, but a property of them may.
  std::optional<Sort> default_sort = {};
  /// For our own syntax only.
  bool flexible = false;
  /// The name of a format, or empty.
  std::string from = {};
  /// A formula in our syntax, over the symbols of the text, that a model must satisfy too.
  std::optional<std::string> property = {};
  /// A run of a net may end in any marking.
  bool partial = false;
  /// For a problem in PDDL: the path of its domain's file, and the bytes of that file.
  std::string domain = {};
  std::optional<std::string> domain_text = {};
  /// A number that the metric of a plan must beat, or else its length.
  std::optional<std::string> better_than = {};
  /// A variable of a net that has no initial value starts at 0, false or "", not at any value.
  bool initial_zero = false;
};

/// A witness of the problem in the file's own terms, for people. Ends in a line break.
using WitnessView = std::function<std::string(const Witness&)>;

/// Gives the property as the model is to read it, or throws InputError. The problem's symbols from
/// `known` on are the property's own.
using PropertyFilter = std::function<Term(Problem& problem, std::size_t known, Term property)>;

/// A reader fills `problem` and may set `view`. The problem's formula is the conjunction of its
/// conjuncts, and no two of its symbols and values of enumerations share a name, so that a property
/// and a JSON witness can name each.
struct Input {
  Problem problem;
  /// If empty, witnesses are shown as a table of all the symbols.
  WitnessView view = {};
  /// Where a property is asked of it: the last of the problem's conjuncts, whose line is 0.
  Term property = {};
  /// The text describes a system, whose negation means nothing to its author.
  bool system = false;
  LogForm log = {};
  /// Set where the problem has helpers. See `settle_helpers`.
  std::function<void(Problem&, Witness&)> settle = {};
  PropertyFilter filter = {};
  /// Terms that the text gives a name, for a property to use.
  std::vector<std::pair<std::string, Term>> definitions = {};
  /// Of a problem in PDDL: what its text says, against which plans are validated.
  std::shared_ptr<const pddl::Model> pddl = {};
  /// Predicates that a property may apply, and whose applications `filter` replaces.
  std::vector<Symbol> predicates = {};
};

}  // namespace ltlrace
