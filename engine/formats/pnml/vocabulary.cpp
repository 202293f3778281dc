#include "engine/formats/pnml/vocabulary.h"

#include <algorithm>
#include <map>

#include "support/text.h"

namespace ltlrace::pnml {

Variable read_variable(const Source& source, const Xml& xml, pugi::xml_node element) {
  static const std::map<std::string, Type> types = {
      {"boolean", Type::Boolean}, {"bool", Type::Boolean},  {"integer", Type::Integer},
      {"int", Type::Integer},     {"long", Type::Integer},  {"date", Type::Integer},
      {"real", Type::Real},       {"double", Type::Real},   {"float", Type::Real},
      {"rational", Type::Real},   {"string", Type::String},
  };
  Variable variable{.name = "", .at = xml.offset(element)};
  const std::optional<Text> name = xml.property(element, "name");
  variable.name = (name ? *name : xml.annotation(element)).trimmed();
  if (variable.name.empty()) source.fail(variable.at, "this variable has no name");

  const std::optional<Text> type = xml.property(element, "type");
  if (!type) source.fail(variable.at, "the variable " + quote(variable.name) + " has no type");
  const std::string written = lower_case(type->trimmed());
  variable.java = written.starts_with("java.");
  const auto found = types.find(written.substr(variable.java ? written.rfind('.') + 1 : 0));
  if (found == types.end()) {
    source.fail(type->offset(), "the type " + quote(type->trimmed()) +
                                    " is not supported; there are Boolean, Integer, Long, Date, "
                                    "Real, Double, Float and String");
  }
  variable.type = found->second;
  variable.minimum = xml.property(element, "minvalue");
  variable.maximum = xml.property(element, "maxvalue");
  variable.initial = xml.property(element, "initialvalue");
  return variable;
}

void Vocabulary::check(pugi::xml_node element, std::initializer_list<std::string_view> understood) {
  static const std::set<std::string> layout = {"id",
                                               "name",
                                               "graphics",
                                               "toolspecific",
                                               "description",
                                               "documentation",
                                               "comment",
                                               "position",
                                               "dimension",
                                               "orientation",
                                               "xmlns",
                                               "lang",
                                               "schemalocation"};
  static const std::map<std::string, std::string> refused = {
      {"hlinitialmarking", "coloured nets"},
      {"hlinscription", "coloured nets"},
      {"declaration", "coloured nets"},
      {"condition", "coloured nets"},
      {"color", "coloured nets"},
      {"synchronization", "object-centric nets"},
      {"priority", "priorities"},
      {"delay", "timed nets"},
      {"timed", "timed nets"},
      {"interval", "timed nets"},
      {"invariant", "timed nets"},
      {"guard", "guards of anything but a transition"}};
  const auto look_at = [&](std::string_view written, Offset at) {
    const std::string name = local_name(written);
    if (written.starts_with("xmlns:") || layout.contains(name)) return;
    if (std::ranges::find(understood, name) != understood.end()) return;
    const std::string what = quote(written) + " in " + quote(element.name());
    if (const auto found = refused.find(name); found != refused.end()) {
      builder_.source().fail(at, what + ": " + found->second + " are not supported");
    }
    if (builder_.takes_warnings() && warned_.insert(name).second) {
      builder_.warn(at, what + " is unknown, and has no effect");
    }
  };
  for (const pugi::xml_attribute attribute : element.attributes()) {
    look_at(attribute.name(), xml_.offset(attribute));
  }
  for (const pugi::xml_node child : elements_in(element)) look_at(child.name(), xml_.offset(child));
}

}  // namespace ltlrace::pnml
