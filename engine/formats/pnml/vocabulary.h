// The words of PNML and its dialects: types, and what an element may hold.
#pragma once

#include <initializer_list>
#include <set>
#include <string>
#include <string_view>

#include "engine/formats/pnml/net.h"
#include "engine/formats/pnml/xml.h"

namespace ltlrace::pnml {

/// Reads a `variable` element.
Variable read_variable(const Source& source, const Xml& xml, pugi::xml_node element);

/// Makes sure that nothing in an element is passed over in silence.
class Vocabulary {
 public:
  Vocabulary(process::Builder& builder, const Xml& xml) : builder_(builder), xml_(xml) {}

  /// Of the attributes and children that are not `understood` and not layout, refuses those that
  /// are known to restrict the runs of a net, and warns of the others once for each name.
  void check(pugi::xml_node element, std::initializer_list<std::string_view> understood);

 private:
  process::Builder& builder_;
  const Xml& xml_;
  std::set<std::string> warned_;
};

}  // namespace ltlrace::pnml
