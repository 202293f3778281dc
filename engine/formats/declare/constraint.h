// The templates of Declare, and a line that applies one.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/logic/number.h"
#include "support/source.h"

namespace ltlrace::process {
class Builder;
}

namespace ltlrace::declare {

struct Model;

enum class Shape : std::uint8_t {
  // Of one activity. The first four take a count.
  AtLeast,
  FewerThan,
  AtMost,
  Exactly,
  Init,
  End,
  // Of two.
  Choice,
  ExclusiveChoice,
  Relation,  // Each activation asks for a target, or forbids one.
  Mutual,    // A relation and its converse.
};

/// Where the target is sought, seen from the activation.
enum class Direction : std::uint8_t { After, Before, Anywhere };

/// How far it may be: anywhere, before the activation recurs, or in the adjacent state.
enum class Reach : std::uint8_t { Any, Alternate, Chain };

struct Template {
  std::string_view name;
  Shape shape;
  Direction direction = Direction::After;
  Reach reach = Reach::Any;
  bool negative = false;

  bool counts() const { return shape <= Shape::Exactly; }
  bool binary() const { return shape >= Shape::Choice; }
};

/// In seconds, with both ends: between an activation and its target, or else since the first event.
struct Window {
  Number low;
  Number high;
};

struct Constraint {
  Template form;
  Offset at = 0;
  Number count = 1;
  /// In the order of the file. A template of one activity has it twice.
  std::array<std::size_t, 2> activities = {};
  /// Parts of the source's text, which may be empty.
  std::array<std::string_view, 2> conditions = {};
  /// What the conditions may call the event of each activity, as `o` in `Order o`. Often empty.
  std::array<std::string_view, 2> event_names = {};
  std::optional<Window> window = {};
  /// The line without its empty fields.
  std::string name = {};
};

/// `line` is a part of the builder's source. A model for logs gains the activities that it lacks.
/// Throws InputError.
Constraint parse_constraint(process::Builder& builder, Model& model, std::string_view line);

/// Whether the line starts with the name of a template, and a bracket.
bool names_template(std::string_view line);

}  // namespace ltlrace::declare
