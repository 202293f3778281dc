// A domain and a problem in PDDL, as written: names are resolved, and nothing is grounded.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/logic/number.h"
#include "support/source.h"

namespace ltlrace::pddl {

/// A position in one of the model's lists.
using Id = std::uint32_t;

enum class Op : std::uint8_t {
  // Conditions
  And,
  Or,
  Not,
  Imply,
  Exists,
  Forall,
  Atom,
  SameObject,
  Less,
  LessEqual,
  Equal,
  GreaterEqual,
  Greater,
  // Numbers
  Numeral,
  Fluent,
  TotalTime,
  Add,
  Subtract,  // With one operand, it negates.
  Multiply,
  Divide,
};

inline bool is_comparison(Op op) {
  return op == Op::Less || op == Op::LessEqual || op == Op::Equal || op == Op::GreaterEqual ||
         op == Op::Greater;
}

struct Argument {
  /// Else it is an object.
  bool is_variable = false;
  Id id = 0;

  friend bool operator==(const Argument&, const Argument&) = default;
};

/// Nodes are listed in preorder, so a node and all below it are a range of the list.
struct Node {
  Op op = Op::And;
  /// Of an Atom or a Fluent.
  Id relation = 0;
  /// One past the last node below it.
  Id end = 0;
  std::vector<Argument> arguments = {};
  std::vector<Id> children = {};
  /// Of a quantifier.
  std::vector<Id> variables = {};
  Number number = {};
  std::string_view text = {};
};

enum class Change : std::uint8_t { Add, Delete, Assign, Increase, Decrease, ScaleUp, ScaleDown };

/// One change, with the `forall`s and `when`s round it.
struct Effect {
  std::vector<Id> variables = {};
  std::vector<Id> conditions = {};
  Change change = Change::Add;
  /// An Atom or a Fluent.
  Id target = 0;
  /// For a Fluent.
  Id value = 0;
  std::string_view text = {};

  bool is_numeric() const { return change != Change::Add && change != Change::Delete; }
};

struct Schema {
  std::string name;
  std::vector<Id> parameters = {};
  Id precondition = 0;
  std::vector<Effect> effects = {};
  /// Where its name stands in the domain's text.
  Offset offset = 0;
};

enum class Modality : std::uint8_t {
  AtEnd,
  Always,
  Sometime,
  Within,
  AtMostOnce,
  SometimeAfter,
  SometimeBefore,
  AlwaysWithin,
  HoldDuring,
  HoldAfter,
};

/// One of PDDL3, with the `forall`s round it.
struct Constraint {
  std::vector<Id> variables = {};
  Modality modality = Modality::AtEnd;
  std::vector<Number> times = {};
  std::vector<Id> conditions = {};
  std::string_view text = {};
  /// In the problem's text. For a constraint of the domain, that of the problem's `(:domain`.
  Offset offset = 0;
};

/// A predicate or a function.
struct Relation {
  std::string name;
  bool is_function = false;
  std::vector<Id> types = {};
};

/// A declared type, or an `either`.
struct Type {
  std::string name;
  /// Those of its subtypes too, in rising order.
  std::vector<Id> objects = {};
};

/// Each declaration is a variable of its own.
struct Variable {
  std::string name;
  Id type = 0;
};

struct Fact {
  Id relation = 0;
  std::vector<Id> objects = {};
  /// For a function.
  Number value = {};
};

struct Metric {
  bool minimize = true;
  Id expression = 0;
};

/// A file's bytes, with the decoded text into which the model's views point.
struct Document {
  Document(std::string name, std::string_view text) : bytes(text), source(std::move(name), bytes) {}

  std::string bytes;
  Source source;
};

using NameTable = std::unordered_map<std::string, Id>;

/// Names are in lower case.
struct Model {
  /// They are one if the problem's file holds its domain too.
  std::shared_ptr<const Document> domain_file;
  std::shared_ptr<const Document> problem_file;

  std::vector<Type> types;
  std::vector<std::string> objects;
  std::vector<Relation> relations;
  std::vector<Variable> variables;
  std::vector<Node> nodes;
  std::vector<Schema> schemas;
  NameTable object_ids, predicate_ids, function_ids, schema_ids;

  std::vector<Fact> init;
  Id goal = 0;
  std::vector<Constraint> constraints;
  std::optional<Metric> metric;
  /// In the problem's text.
  Offset init_offset = 0;
  Offset goal_offset = 0;
  std::vector<std::string> warnings;
};

}  // namespace ltlrace::pddl
