// The words of PNML and its dialects: types, and what an element may hold.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/pnml/net.h"
#include "engine/formats/pnml/xml.h"

namespace ltlrace::pnml {

/// An attribute or a child of an element, or the like in one of its `toolspecific` parts.
struct Label {
  /// In lower case. Of `<property key="priority">`, the key.
  std::string name;
  std::string written;
  Offset at = 0;
  /// Null for an attribute, which has its text instead.
  pugi::xml_node element = {};
  std::optional<Text> text = {};
  /// In lower case. None outside `toolspecific`.
  std::optional<std::string> tool = {};
};

/// Makes sure that nothing which may bear on the runs of a net is passed over.
class Vocabulary {
 public:
  Vocabulary(const Source& source, const Xml& xml);

  /// Refuses each label of the element that is not `understood`, unless it is known to leave the
  /// runs as they are: layout, statistics, or a restriction with its neutral value.
  void check(pugi::xml_node element, std::initializer_list<std::string_view> understood) const;
  /// The same for a transition. Priorities and timing leave the runs as they are only while all
  /// transitions have the same, so this refuses one that differs from the first.
  void check_transition(pugi::xml_node element, std::initializer_list<std::string_view> understood);

  /// Whether the transition is marked as silent, in any tool's way.
  bool is_silent(pugi::xml_node transition) const;
  /// Reads a `variable` element.
  Variable read_variable(pugi::xml_node element) const;

 private:
  /// What decides which of two enabled transitions may fire.
  struct Rank {
    std::string priority;
    bool timed = false;
    Offset at = 0;
  };

  std::vector<Label> labels_of(pugi::xml_node element) const;
  /// Trimmed, and in lower case.
  std::string value_of(const Label& label) const;
  void require_no_effect(pugi::xml_node element, const Label& label) const;
  /// False if the label does not say when a transition fires.
  bool read_rank(const Label& label, Rank& rank) const;

  const Source& source_;
  const Xml& xml_;
  /// TAPAAL saves a distribution for each transition, and says elsewhere whether they count.
  bool distributions_unused_ = false;
  std::optional<Rank> first_rank_;
};

}  // namespace ltlrace::pnml
