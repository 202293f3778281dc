// A data Petri net as its file gives it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/process/builder.h"
#include "engine/logic/number.h"
#include "support/source.h"
#include "support/text.h"

namespace ltlrace::pnml {

inline constexpr std::size_t max_final_markings = 100;

/// A text of the file, decoded.
struct Text {
  std::string content;
  /// Positions in the content, from 0 upwards, each with its offset in the file.
  std::vector<std::pair<std::size_t, Offset>> anchors;

  std::string trimmed() const { return std::string(trim(content)); }
  Offset offset(std::size_t position = 0) const {
    const auto before = [&](const auto& anchor) { return anchor.first <= position; };
    const auto& [start, at] = *std::prev(std::ranges::partition_point(anchors, before));
    return at + static_cast<Offset>(position - start);
  }
};

struct Node {
  std::string id;
  std::string label;  // The id, if the file gives none.
  Offset at = 0;
  /// The label with a blank for each line break and each space around it, as release 0.2 had it.
  std::string former_label = {};
};

struct NetPlace : Node {
  Number initial = 0;
  std::optional<Number> capacity = {};
};

/// All the arcs between one transition and one place.
struct Arcs {
  Number consumed;
  Number produced;
  /// What a read arc needs to find there.
  Number read;
  /// An inhibitor arc needs fewer tokens than this.
  std::optional<Number> below;
  /// The place is emptied before tokens are produced.
  bool reset = false;
};

struct Transition : Node {
  bool silent = false;
  std::optional<Text> guard = {};
  std::vector<Text> written = {};
  /// By the index of the place.
  std::map<std::size_t, Arcs> arcs = {};
};

enum class Type : std::uint8_t { Boolean, Integer, Date, Real, String };

struct Variable {
  std::string name;
  Offset at = 0;
  Type type = Type::Integer;
  /// Its type is a Java class, as in ProM's dialect, where guards use no suffixes.
  bool java = false;
  std::optional<Text> minimum = {};
  std::optional<Text> maximum = {};
  std::optional<Text> initial = {};
};

/// The tokens of each place that has any, by its index.
using Marking = std::map<std::size_t, Number>;

struct Net {
  Offset at = 0;
  std::vector<NetPlace> places;
  std::vector<Transition> transitions;
  std::vector<Variable> variables;
  /// Those in `finalmarkings`, and the one that the places' own annotations make up.
  std::vector<Marking> listed_markings;
  Marking marked_final;
  Offset final_at = 0;
};

/// Reads the builder's source, and leaves warnings with it. Throws InputError.
Net parse_net(process::Builder& builder);

}  // namespace ltlrace::pnml
