// What the sections of a domain and of a problem are made of: typed lists, conditions, effects and
// constraints.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/pddl/model.h"
#include "support/s_expression.h"

namespace ltlrace::pddl {

using Items = std::span<const SExpression>;

/// The type hierarchy, while it is being declared. Type 0 is `object`.
struct TypeTable {
  NameTable ids;
  std::vector<std::vector<Id>> supertypes;
};

struct TypedItem {
  const SExpression* item;
  /// A name or an `either`. Nothing for `object`.
  std::optional<SExpression> type;
};

/// In lower case. Empty for a list.
std::string word_of(const SExpression& item);
/// The word with which a list starts, or nothing.
std::string head_of(const SExpression& item);

/// Adds what it reads of one file to the model. Each function throws InputError.
class FileReader {
 public:
  FileReader(const Source& source, Model& model, TypeTable& types)
      : source_(source), model_(model), types_(types) {}

  [[noreturn]] void fail(const SExpression& at, std::string_view message) const {
    source_.fail(at.begin, message);
  }
  [[noreturn]] void refuse(const SExpression& at, std::string_view feature) const;
  void warn(const SExpression& at, std::string_view message);
  void require_size(const SExpression& list, std::size_t size, std::string_view form) const;

  std::string name(const SExpression& item, std::string_view what) const;
  Number number(const SExpression& item) const;
  std::vector<TypedItem> typed_list(Items items) const;
  Id declare_type(const std::string& name);
  /// The declared types that a name or an `either` lists.
  std::vector<Id> alternatives(const std::optional<SExpression>& type) const;
  Id type(const std::optional<SExpression>& type);
  std::vector<Id> declare_variables(Items items);

  // `scope` lists the variables that may be named, innermost last.
  Id condition(const SExpression& item, const std::vector<Id>& scope);
  Id expression(const SExpression& item, const std::vector<Id>& scope, bool in_metric = false);
  std::vector<Effect> effects(const SExpression& root, const std::vector<Id>& outer);
  void add_constraints(const SExpression& root, std::optional<Offset> offset);
  /// An atom or a fluent, which is not added to the model.
  Node application(const SExpression& item, const std::vector<Id>& scope, bool is_function) const;

 private:
  enum class Expected : std::uint8_t { Condition, Number, Metric };

  Id tree(const SExpression& root, const std::vector<Id>& outer, Expected expected);
  /// Each returns the operands that are left to read.
  Items read_condition(const SExpression& item, std::vector<Id>& scope, Node& node);
  Items read_number(const SExpression& item, const std::vector<Id>& scope, bool in_metric,
                    Node& node) const;
  std::vector<Id> bind(const SExpression& quantifier, std::vector<Id>& scope);
  Argument argument(const SExpression& item, const std::vector<Id>& scope) const;
  bool is_object_term(const SExpression& item) const;
  void read_change(const SExpression& item, const std::vector<Id>& scope, Effect& effect);
  void read_modality(const SExpression& item, Constraint& constraint);
  Id add_leaf(Node node);

  const Source& source_;
  Model& model_;
  TypeTable& types_;
};

/// `; did you mean 'x'?`, or nothing.
std::string suggest_from(std::string_view name, const NameTable& table);

}  // namespace ltlrace::pddl
