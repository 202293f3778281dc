#include "engine/formats/pnml/vocabulary.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/formats/process/decimal.h"
#include "support/text.h"

namespace ltlrace::pnml {
namespace {

/// A label that restricts or extends the runs, unless it has a neutral value.
struct Feature {
  std::string_view what;
  std::vector<std::string_view> neutral = {};
};

const std::map<std::string, Feature>& features() {
  static const std::map<std::string, Feature> table = {
      {"hlinitialmarking", {"coloured nets"}},
      {"hlinscription", {"coloured nets"}},
      {"condition", {"coloured nets"}},
      {"tagged", {"tagged arcs", {"false"}}},
      {"synchronization", {"object-centric nets"}},
      {"priority", {"priorities"}},
      {"delay", {"timed nets", {"0", "0.0"}}},
      {"time", {"timed nets", {"0", "0.0"}}},
      {"timed", {"timed nets", {"false"}}},
      {"interval", {"timed nets", {"[0,inf)"}}},
      {"invariant", {"timed nets", {"< inf", "<inf"}}},
      {"subprocess", {"subprocesses", {"false"}}},
      {"decomposition", {"subprocesses"}},
      {"net", {"nets inside a net"}},
      {"active", {"nets that are switched off", {"true"}}},
      {"guard", {"guards in this place", {"", "true"}}},
      {"capacity", {"capacities in this place", {"0"}}}};
  return table;
}

/// Whether the name says that its label is about how the net looks, or is a remark on it.
bool is_decoration(const std::string& name) {
  static const std::set<std::string> names = {
      "id",       "name",      "xmlns",    "lang",    "schemalocation", "version",    "tool",
      "x",        "y",         "w",        "h",       "size",           "bounds",     "scale",
      "zoom",     "shape",     "icon",     "image",   "border",         "layer",      "selected",
      "hidden",   "collapsed", "expanded", "arcpath", "point",          "points",     "title",
      "author",   "creator",   "date",     "created", "modified",       "timestamp",  "generator",
      "info",     "remark",    "tooltip",  "url",     "uuid",           "guid",       "localnodeid",
      "activity", "invisible", "exported", "grid",    "theme",          "annotation", "spline",
      "curve",    "alignment", "view",     "editor",  "tokengraphics"};
  static const std::vector<std::string_view> stems = {
      "graphic", "layout",   "position", "offset",   "dimension",   "orientation", "rotation",
      "display", "font",     "style",    "width",    "height",      "coord",       "waypoint",
      "bend",    "anchor",   "label",    "comment",  "description", "document",    "background",
      "stroke",  "fillcolo", "linecolo", "textcolo", "bordercolo"};
  const auto has = [&](std::string_view stem) { return name.find(stem) != std::string::npos; };
  return names.contains(name) || std::ranges::any_of(stems, has) || name.starts_with("note") ||
         name.starts_with("show") || name == "angle" || name == "fill" || name == "line";
}

/// Whether the label is for an analysis of time, cost or chance, or for a tool's own questions.
/// None of these changes which sequences of transitions can fire.
bool is_for_analysis(const std::string& parent, const std::string& name) {
  static const std::map<std::string, std::set<std::string>> table = {
      {"pnml", {"query", "k-bound", "feature", "constant", "declaration"}},
      {"net", {"token", "definition", "stategroup", "declaration", "timeunit", "executionpolicy"}},
      {"transition",
       {"infiniteserver", "urgent", "player", "distributionparameters", "trainingdata", "timeunit",
        "ratedefinition", "role", "resource"}},
      {"arc", {"transportid"}}};
  const auto found = table.find(parent == "page" ? "net" : parent);
  return name == "cost" || (found != table.end() && found->second.contains(name));
}

/// WoPeD's service times, triggers and resources annotate an ordinary net, and it saves each branch
/// of an operator as a transition. The units of a NUPN state what is true of the net anyway.
bool only_annotates(const std::string& tool) { return tool == "woped" || tool == "nupn"; }

}  // namespace

Vocabulary::Vocabulary(const Source& source, const Xml& xml) : source_(source), xml_(xml) {
  for (const pugi::xml_node child : elements_in(xml.root())) {
    if (local_name(child.name()) != "feature") continue;
    const std::optional<Text> stochastic = xml.attribute(child, "isstochastic");
    distributions_unused_ = stochastic && stochastic->trimmed() == "false";
  }
}

std::vector<Label> Vocabulary::labels_of(pugi::xml_node element) const {
  std::vector<Label> labels;
  std::vector<std::pair<pugi::xml_node, std::optional<std::string>>> holders{{element, {}}};
  for (std::size_t i = 0; i < holders.size(); ++i) {
    const auto [holder, tool] = holders[i];
    for (const pugi::xml_attribute attribute : holder.attributes()) {
      if (std::string_view(attribute.name()).starts_with("xmlns:")) continue;
      labels.push_back({local_name(attribute.name()), attribute.name(), xml_.offset(attribute),
                        pugi::xml_node(), xml_.value(attribute), tool});
    }
    if (tool && !trim(holder.text().get()).empty()) {
      labels.push_back({"", std::string(trim(holder.text().get())), xml_.offset(holder),
                        pugi::xml_node(), Text(), tool});
    }
    for (const pugi::xml_node child : elements_in(holder)) {
      const std::string name = local_name(child.name());
      if (name == "toolspecific") {
        holders.emplace_back(child,
                             lower_case(xml_.attribute(child, "tool").value_or(Text()).trimmed()));
      } else if (tool && (name == "properties" || name == "attributes" || name == "metadata")) {
        holders.emplace_back(child, tool);
      } else {
        std::optional<Text> key;
        if (tool && (name == "property" || name == "attribute")) {
          key = xml_.attribute(child, "key");
          if (!key) key = xml_.attribute(child, "name");
        }
        const std::string written = key ? key->trimmed() : child.name();
        labels.push_back({local_name(written), written, xml_.offset(child), child, {}, tool});
      }
    }
  }
  return labels;
}

std::string Vocabulary::value_of(const Label& label) const {
  return lower_case((label.text ? *label.text : xml_.annotation(label.element)).trimmed());
}

void Vocabulary::require_no_effect(pugi::xml_node element, const Label& label) const {
  const std::string& name = label.name;
  const std::string what = quote(label.written) + " in " +
                           (label.tool ? "the 'toolspecific' of " : "") + quote(element.name());
  const bool annotation = label.tool && only_annotates(*label.tool);
  if (const auto found = features().find(name); found != features().end()) {
    const auto& [kind, neutral] = found->second;
    if (annotation && name == "time") return;
    const bool plain = !label.element || elements_in(label.element).size() <= 2;
    if (!neutral.empty() && plain && std::ranges::count(neutral, value_of(label)) > 0) return;
    source_.fail(label.at, what + ": " + std::string(kind) + " are not supported");
  }
  if (name == "color" || name == "colour") {
    // Object-centric nets give a place the types of its tokens in this way.
    if (label.tool || local_name(element.name()) != "place" || value_of(label).starts_with('#'))
      return;
    source_.fail(label.at, what + ": coloured nets are not supported");
  }
  if (annotation || is_decoration(name) || is_for_analysis(local_name(element.name()), name))
    return;
  source_.fail(label.at, what + " is unknown, and may bear on the runs; if it does not, delete it");
}

void Vocabulary::check(pugi::xml_node element,
                       std::initializer_list<std::string_view> understood) const {
  for (const Label& label : labels_of(element)) {
    if (label.tool || std::ranges::count(understood, label.name) == 0)
      require_no_effect(element, label);
  }
}

// A delay with an exponential distribution can be of any length, so it rules out no order.
bool Vocabulary::read_rank(const Label& label, Rank& rank) const {
  const std::string& name = label.name;
  if (name == "priority") {
    const std::optional<Number> number = process::parse_decimal(value_of(label));
    if (!number) source_.fail(label.at, "priorities are not supported, unless all are one number");
    rank.priority = number->str();
  } else if (name == "timed" || name == "distributiontype") {
    const std::string value = value_of(label);
    rank.timed = value == "true" || value == "exponential";
    if (!rank.timed && value != "false" && value != "immediate") {
      source_.fail(label.at, "timed nets are not supported, and this delay is " + quote(value));
    }
  } else if (name == "rate" || name == "weight" || name == "probability") {
    if (process::parse_decimal(value_of(label)).value_or(0) > 0) return true;
    source_.fail(label.at, quote(label.written) +
                               " is not a number above 0, so it may keep the "
                               "transition from firing: stochastic nets are not supported");
  } else {
    return distributions_unused_ &&
           (name == "distribution" || name == "value" || name == "firingmode");
  }
  rank.at = label.at;
  return true;
}

void Vocabulary::check_transition(pugi::xml_node element,
                                  std::initializer_list<std::string_view> understood) {
  Rank rank{.priority = "", .at = xml_.offset(element)};
  for (const Label& label : labels_of(element)) {
    if (!label.tool && std::ranges::count(understood, label.name) > 0) continue;
    if (!read_rank(label, rank)) require_no_effect(element, label);
  }
  if (!first_rank_) first_rank_ = rank;
  if (rank.timed == first_rank_->timed && rank.priority == first_rank_->priority) return;
  source_.fail(
      rank.at,
      rank.timed != first_rank_->timed
          ? "timed nets are not supported: immediate transitions take priority over timed ones"
          : "priorities are not supported, unless all transitions have the same",
      source_.note(first_rank_->at, "this transition differs"));
}

bool Vocabulary::is_silent(pugi::xml_node transition) const {
  return std::ranges::any_of(labels_of(transition), [&](const Label& label) {
    return (label.name == "invisible" && value_of(label) == "true") ||
           (label.name == "activity" && label.text && value_of(label) == "$invisible$");
  });
}

Variable Vocabulary::read_variable(pugi::xml_node element) const {
  static const std::map<std::string, Type> types = {
      {"boolean", Type::Boolean}, {"bool", Type::Boolean},  {"integer", Type::Integer},
      {"int", Type::Integer},     {"long", Type::Integer},  {"date", Type::Date},
      {"real", Type::Real},       {"double", Type::Real},   {"float", Type::Real},
      {"rational", Type::Real},   {"string", Type::String},
  };
  Variable variable{.name = "", .at = xml_.offset(element)};
  const std::optional<Text> name = xml_.property(element, "name");
  // Without a `name`, the element's own text is the name.
  check(element, {"type", "minvalue", "maxvalue", "initialvalue", name ? "name" : "text",
                  name ? "name" : "value"});
  variable.name = (name ? *name : xml_.annotation(element)).trimmed();
  if (variable.name.empty()) source_.fail(variable.at, "this variable has no name");

  const std::optional<Text> type = xml_.property(element, "type");
  if (!type) source_.fail(variable.at, "the variable " + quote(variable.name) + " has no type");
  const std::string written = lower_case(type->trimmed());
  variable.java = written.starts_with("java.");
  const auto found = types.find(written.substr(variable.java ? written.rfind('.') + 1 : 0));
  if (found == types.end()) {
    source_.fail(type->offset(), "the type " + quote(type->trimmed()) +
                                     " is not supported; there are Boolean, Integer, Long, Date, "
                                     "Real, Double, Float and String");
  }
  variable.type = found->second;
  variable.minimum = xml_.property(element, "minvalue");
  variable.maximum = xml_.property(element, "maxvalue");
  variable.initial = xml_.property(element, "initialvalue");
  return variable;
}

}  // namespace ltlrace::pnml
