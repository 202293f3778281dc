// The declarations of a Declare model: activities, their attributes, and the attributes' domains.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/declare/constraint.h"
#include "engine/formats/process/builder.h"
#include "engine/logic/number.h"
#include "support/source.h"

namespace ltlrace::declare {

/// Names, each with its position in a list.
using Index = std::map<std::string, std::size_t, std::less<>>;

enum class Type : std::uint8_t {
  Boolean,
  Integer,
  Real,
  Symbolic,  // One of the values that the file lists.
  Text,      // Any text.
};

struct Domain {
  Type type = Type::Integer;
  /// The values, if the file lists them: numbers, 0 and 1, or positions in `Model::values`.
  std::set<Number> listed = {};
  /// Otherwise the ends of the range, both included.
  Number low = 0;
  Number high = 0;
  Offset at = 0;
  /// Every value of the type is in it: the file gives no domain, or the model is for logs.
  bool open = false;

  bool admits(const Number& value) const {
    if (open || !listed.empty()) return open || listed.contains(value);
    return low <= value && value <= high && (type == Type::Real || value.is_integer());
  }
};

struct Attribute {
  std::string name;
  Offset at = 0;
  /// A position in `Model::domains`.
  std::optional<std::size_t> domain = {};
  /// Some `bind` line names it. If none does, every activity has it.
  bool bound = false;
  /// In a model for logs: the attribute that says whether an event has this one.
  std::optional<std::size_t> presence = {};
};

struct Activity {
  std::string name;
  Offset at = 0;
  std::set<std::size_t> attributes = {};
  /// Otherwise only a constraint names it, which a model for logs allows.
  bool declared = true;
};

struct Model {
  /// It is to judge recorded events, which need not keep to its declarations.
  bool for_logs = false;
  std::vector<Activity> activities;
  std::vector<Attribute> attributes;
  std::vector<Domain> domains;
  /// The symbolic values of all domains.
  std::vector<std::string> values;
  /// The texts that conditions compare with attributes of type Text.
  std::vector<std::string> texts;
  Index text_index;
  Index activity_index;
  Index attribute_index;
  Index value_index;
  std::vector<Constraint> constraints;
  /// Arguments such as `Pay p`.
  std::vector<std::string> named_events;
  /// With time windows: the attribute that holds the seconds since the first event.
  std::optional<std::size_t> time;

  bool carries(std::size_t activity, std::size_t attribute) const {
    return !attributes[attribute].bound || activities[activity].attributes.contains(attribute);
  }
};

/// Reads the builder's source, and leaves warnings with it. Throws InputError.
Model parse_model(process::Builder& builder, std::string_view property, bool for_logs);

/// The position of the activity that a part of the source's text names. Throws InputError.
std::size_t find_activity(const Source& source, const Model& model, std::string_view written);
/// `; did you mean 'x'?`, or nothing.
std::string suggest_from(const Index& index, std::string_view name);

}  // namespace ltlrace::declare
