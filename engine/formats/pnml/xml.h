// An XML document in which everything knows its place in the file. Names are compared without
// their namespace prefix and in any letter case. No entity is expanded but the five of XML itself.
#pragma once

#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/pnml/net.h"
#include "support/source.h"

namespace ltlrace::pnml {

inline constexpr std::size_t max_element_depth = 1'000;

/// In lower case, and without a namespace prefix.
std::string local_name(std::string_view name);
/// The child elements, in their order.
std::vector<pugi::xml_node> elements_in(pugi::xml_node parent);

class Xml {
 public:
  /// Throws InputError unless the text is well-formed.
  explicit Xml(const Source& source);

  pugi::xml_node root() const { return document_.document_element(); }
  Offset offset(pugi::xml_node element) const { return offset_of(element.name()) - 1; }
  Offset offset(pugi::xml_attribute attribute) const { return offset_of(attribute.name()); }

  Text value(pugi::xml_attribute attribute) const;
  /// The value of the attribute of this name.
  std::optional<Text> attribute(pugi::xml_node element, std::string_view name) const;
  /// What an annotation says: in a child `text` or `value`, in an attribute `tokens` or `value`,
  /// or directly.
  Text annotation(pugi::xml_node element) const;
  /// What the attribute or the annotation of this name says. Fails if there are two.
  std::optional<Text> property(pugi::xml_node element, std::string_view name) const;

 private:
  Offset offset_of(const char* text) const { return static_cast<Offset>(text - buffer_.data()); }
  void check_structure() const;
  /// Appends a part of the file, with its character references resolved.
  void append(Text& text, std::string_view raw) const;

  const Source& source_;
  /// Parsed in place and left undecoded, so that every name and value lies where it does in the
  /// file.
  std::string buffer_;
  pugi::xml_document document_;
};

}  // namespace ltlrace::pnml
