#include "engine/formats/pnml/xml.h"

#include <array>
#include <charconv>
#include <new>
#include <utility>

#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::pnml {
namespace {

/// The character that `&name;` stands for.
std::optional<char32_t> referenced_character(std::string_view name) {
  constexpr auto predefined = std::to_array<std::pair<std::string_view, char32_t>>(
      {{"lt", '<'}, {"gt", '>'}, {"amp", '&'}, {"quot", '"'}, {"apos", '\''}});
  for (const auto& [known, code] : predefined) {
    if (lower_case(name) == known) return code;
  }
  if (!name.starts_with('#')) return {};
  const bool hexadecimal = lower_case(name).starts_with("#x");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const auto [end, failure] =
      std::from_chars(name.begin(), name.end(), code, hexadecimal ? 16 : 10);
  const bool character = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  if (failure != std::errc() || end != name.end() || !character) return {};
  return code;
}

}  // namespace

std::string local_name(std::string_view name) {
  return lower_case(name.substr(name.rfind(':') + 1));
}

std::vector<pugi::xml_node> elements_in(pugi::xml_node parent) {
  std::vector<pugi::xml_node> elements;
  for (const pugi::xml_node child : parent.children()) {
    if (child.type() == pugi::node_element) elements.push_back(child);
  }
  return elements;
}

Xml::Xml(const Source& source) : source_(source), buffer_(source.text()) {
  const pugi::xml_parse_result result = document_.load_buffer_inplace(
      buffer_.data(), buffer_.size(), pugi::parse_cdata | pugi::parse_doctype, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    auto at = std::min(static_cast<std::size_t>(result.offset), buffer_.size());
    while (at > 0 && at < buffer_.size() && continues_character(source.text()[at])) --at;
    source.fail(static_cast<Offset>(at),
                "this is not well-formed XML: " + lower_case(result.description()));
  }
  check_structure();
}

void Xml::check_structure() const {
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_element && node != root()) {
      source_.fail(offset(node), "this is not well-formed XML: a second root element");
    }
    if (node.type() != pugi::node_doctype) continue;
    if (const std::size_t at = std::string_view(node.value()).find('['); at != std::string::npos) {
      source_.fail(offset_of(node.value() + at),
                   "a DOCTYPE with declarations is not supported: entities are never expanded");
    }
  }
  std::vector<std::pair<pugi::xml_node, std::size_t>> stack{{root(), 1}};
  while (!stack.empty()) {
    const auto [element, depth] = stack.back();
    stack.pop_back();
    if (depth > max_element_depth) {
      source_.fail(offset(element), "elements are nested deeper than the limit of 1,000");
    }
    for (const pugi::xml_node child : elements_in(element)) stack.emplace_back(child, depth + 1);
  }
}

void Xml::append(Text& text, std::string_view raw) const {
  constexpr std::size_t longest_reference = 32;
  for (;;) {
    text.anchors.emplace_back(text.content.size(), offset_of(raw.data()));
    const std::size_t ampersand = raw.find('&');
    text.content += raw.substr(0, ampersand);
    if (ampersand == std::string_view::npos) return;
    raw.remove_prefix(ampersand);
    const std::string_view start = raw.substr(0, longest_reference);
    const std::size_t end = start.find_first_of("; &", 1);
    if (end == std::string_view::npos || start[end] != ';') {
      source_.fail(offset_of(raw.data()), "in XML, '&' is written '&amp;'");
    }
    const std::optional<char32_t> code = referenced_character(start.substr(1, end - 1));
    if (!code) {
      source_.fail(offset_of(raw.data()),
                   "the entity " + quote(start.substr(0, end + 1)) +
                       " is not one of XML's own, and others are never expanded");
    }
    append_character(text.content, *code);
    raw.remove_prefix(end + 1);
  }
}

Text Xml::value(pugi::xml_attribute attribute) const {
  Text text;
  append(text, attribute.value());
  return text;
}

std::optional<Text> Xml::attribute(pugi::xml_node element, std::string_view name) const {
  std::optional<Text> found;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    if (local_name(attribute.name()) != name) continue;
    if (std::string_view(attribute.name()).starts_with("xmlns:")) continue;
    if (found) source_.fail(offset(attribute), quote(attribute.name()) + " is given twice");
    found = value(attribute);
  }
  return found;
}

Text Xml::annotation(pugi::xml_node element) const {
  pugi::xml_node holder = element;
  for (const pugi::xml_node child : elements_in(element)) {
    const std::string name = local_name(child.name());
    if (name == "graphics" || name == "toolspecific") continue;
    if (holder != element || (name != "text" && name != "value")) {
      source_.fail(offset(child), quote(element.name()) + " may hold one 'text', but holds " +
                                      (holder != element ? "more" : quote(child.name())));
    }
    holder = child;
  }
  Text text{"", {{0, offset(element)}}};
  for (const pugi::xml_node part : holder.children()) {
    if (part.type() == pugi::node_pcdata) append(text, part.value());
    if (part.type() != pugi::node_cdata) continue;
    text.anchors.emplace_back(text.content.size(), offset_of(part.value()));
    text.content += part.value();
  }
  for (const std::string_view name : {"tokens", "value"}) {
    std::optional<Text> given = attribute(element, name);
    if (!given) continue;
    if (!text.trimmed().empty() && text.trimmed() != given->trimmed()) {
      source_.fail(given->offset(), quote(element.name()) + " says both " +
                                        quote(given->trimmed()) + " and " + quote(text.trimmed()));
    }
    text = std::move(*given);
  }
  return text;
}

std::optional<Text> Xml::property(pugi::xml_node element, std::string_view name) const {
  std::optional<Text> found = attribute(element, name);
  for (const pugi::xml_node child : elements_in(element)) {
    if (local_name(child.name()) != name) continue;
    if (found) source_.fail(offset(child), quote(child.name()) + " is given twice");
    found = annotation(child);
  }
  return found;
}

}  // namespace ltlrace::pnml
