#include "engine/formats/pnml/net.h"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "engine/formats/pnml/vocabulary.h"
#include "engine/formats/pnml/xml.h"
#include "engine/formats/process/decimal.h"
#include "support/suggestion.h"
#include "support/unicode.h"

namespace ltlrace::pnml {
namespace {

/// A label that an editor has wrapped reads as one line: a break and the space around it are a
/// blank.
std::string unwrapped(std::string_view label) {
  std::string line;
  while (!label.empty()) {
    const std::size_t end = std::min(label.find_first_of("\r\n"), label.size());
    const std::string_view part = trim(label.substr(0, end));
    if (!part.empty()) line.append(line.empty() ? "" : " ").append(part);
    label.remove_prefix(std::min(end + 1, label.size()));
  }
  return line;
}

class NetParser {
 public:
  explicit NetParser(process::Builder& builder)
      : builder_(builder), source_(builder.source()), xml_(source_), vocabulary_(source_, xml_) {}

  Net parse() {
    read_pages(net_element());
    if (net_.places.empty()) source_.fail(net_.at, "the net has no place");
    for (const pugi::xml_node arc : arcs_) read_arc(arc);
    read_final_markings();
    const auto empty = [](const NetPlace& place) { return place.initial.is_zero(); };
    if (std::ranges::all_of(net_.places, empty)) {
      builder_.warn(net_.at, "no place has an 'initialMarking', so the net starts without tokens");
    }
    return std::move(net_);
  }

 private:
  /// What an id stands for.
  struct Entry {
    bool is_place = false;
    std::size_t index = 0;
    Offset at = 0;
    /// Of a reference node, until it is resolved.
    std::optional<Text> reference = {};
  };

  pugi::xml_node net_element() {
    pugi::xml_node net;
    for (const pugi::xml_node child : elements_in(xml_.root())) {
      if (local_name(child.name()) != "net") continue;
      if (net) source_.fail(xml_.offset(child), "a second net: a file may hold only one");
      net = child;
    }
    if (local_name(xml_.root().name()) != "pnml" || !net) {
      source_.fail(xml_.offset(xml_.root()), "expected a 'pnml' element that holds a 'net'");
    }
    vocabulary_.check(xml_.root(), {"net"});
    net_.at = xml_.offset(net);
    const std::string type = lower_case(xml_.attribute(net, "type").value_or(Text()).trimmed());
    place_transition_net_ = type.find("ptnet") != std::string::npos || type.starts_with("p/t");
    return net;
  }

  /// Pages only divide a net for display.
  void read_pages(pugi::xml_node net) {
    std::vector<pugi::xml_node> pages{net};
    for (std::size_t i = 0; i < pages.size(); ++i) {
      vocabulary_.check(pages[i], {"type", "source", "page", "place", "transition", "arc",
                                   "referenceplace", "referencetransition", "variables",
                                   "finalmarkings", "inputarc", "outputarc", "inhibitorarc"});
      for (const pugi::xml_node child : elements_in(pages[i])) {
        const std::string name = local_name(child.name());
        if (name == "page") pages.push_back(child);
        if (name == "place") read_place(child);
        if (name == "transition") read_transition(child);
        if (name == "arc" || name == "inputarc" || name == "outputarc" || name == "inhibitorarc")
          arcs_.push_back(child);
        if (name == "variables") read_variables(child);
        if (name == "finalmarkings") marking_lists_.push_back(child);
        if (name == "referenceplace" || name == "referencetransition") {
          vocabulary_.check(child, {"ref"});
          read_node(child, {.reference = required(child, "ref")});
        }
      }
    }
  }

  Text required(pugi::xml_node element, const std::string& name) const {
    std::optional<Text> value = xml_.attribute(element, name);
    if (!value) source_.fail(xml_.offset(element), quote(element.name()) + " needs " + quote(name));
    return std::move(*value);
  }

  /// PIPE puts the name of a class of tokens before each number, as in `Default,2,Red,0`.
  std::optional<Number> tokens_of_one_class(const Text& text) {
    Number total = 0;
    const std::string written = text.trimmed();
    for (std::string_view rest = written; !rest.empty();) {
      const std::size_t comma = rest.find(',');
      if (comma == std::string_view::npos) return {};
      const std::size_t end = std::min(rest.find(',', comma + 1), rest.size());
      const std::string_view name = trim(rest.substr(0, comma));
      const auto number = process::parse_decimal(trim(rest.substr(comma + 1, end - comma - 1)));
      if (!number || name.empty() || process::parse_decimal(name)) return {};
      rest.remove_prefix(std::min(end + 1, rest.size()));
      if (number->is_zero()) continue;
      if (token_class_.empty()) token_class_ = name;
      if (token_class_ != name) {
        source_.fail(text.offset(),
                     "coloured nets are not supported, and this one has tokens of the classes " +
                         quote(token_class_) + " and " + quote(name));
      }
      total += *number;
    }
    return total;
  }

  /// A blank text is 0.
  Number count(const Text& text, const std::string& what, int least = 0) {
    std::optional<Number> value = process::parse_decimal(text.trimmed());
    if (!value) value = tokens_of_one_class(text);
    if (!value || !value->is_integer() || *value < least) {
      source_.fail(text.offset(), what + " must be a whole number from " + std::to_string(least) +
                                      ", but is " + quote(text.trimmed()));
    }
    return *value;
  }

  Node read_node(pugi::xml_node element, Entry entry) {
    Node node{required(element, "id").trimmed(), "", entry.at = xml_.offset(element)};
    if (const auto [other, is_new] = entries_.emplace(node.id, std::move(entry)); !is_new) {
      source_.fail(node.at, "the id " + quote(node.id) + " is given twice",
                   source_.note(other->second.at, "here is the other"));
    }
    if (const std::optional<Text> name = xml_.property(element, "name")) {
      node.label = normalized(one_line(unwrapped(name->content)));
      node.former_label = normalized(one_line(name->trimmed()));
    }
    if (node.label.empty()) node.label = node.id;
    return node;
  }

  void read_place(pugi::xml_node element) {
    vocabulary_.check(element, {"initialmarking", "finalmarking", "capacity"});
    const std::size_t index = net_.places.size();
    NetPlace place{read_node(element, {true, index})};
    for (const pugi::xml_node child : elements_in(element))
      counts_in_attributes_ |= xml_.attribute(child, "tokens").has_value();
    if (const auto tokens = xml_.property(element, "initialmarking")) {
      place.initial = count(*tokens, "a marking");
    }
    if (const auto tokens = xml_.property(element, "finalmarking")) {
      if (const Number number = count(*tokens, "a marking"); !number.is_zero()) {
        if (net_.marked_final.empty()) net_.final_at = tokens->offset();
        net_.marked_final[index] = number;
      }
    }
    if (const auto capacity = xml_.property(element, "capacity")) {
      const Number most = count(*capacity, "a capacity");
      if (!most.is_zero()) place.capacity = most;  // Editors write 0 for none.
      if (place.capacity && place.initial > most) {
        source_.fail(capacity->offset(), "the initial marking exceeds this capacity");
      }
    }
    net_.places.push_back(std::move(place));
  }

  void read_transition(pugi::xml_node element) {
    vocabulary_.check_transition(element, {"guard", "writevariable", "readvariable"});
    Transition transition{read_node(element, {false, net_.transitions.size()})};
    transition.guard = xml_.property(element, "guard");
    if (const auto written = xml_.attribute(element, "writevariable"))
      transition.written.push_back(*written);
    transition.silent = vocabulary_.is_silent(element);
    for (const pugi::xml_node child : elements_in(element)) {
      if (local_name(child.name()) == "writevariable")
        transition.written.push_back(xml_.annotation(child));
    }
    net_.transitions.push_back(std::move(transition));
  }

  void read_variables(pugi::xml_node list) {
    vocabulary_.check(list, {"variable"});
    has_data_ = true;
    for (const pugi::xml_node element : elements_in(list)) {
      if (local_name(element.name()) != "variable") continue;
      net_.variables.push_back(vocabulary_.read_variable(element));
    }
  }

  /// The place or transition with this id, through any references.
  const Entry& resolve(const Text& id) {
    std::vector<Entry*> references;
    for (const Text* next = &id;;) {
      const auto found = entries_.find(next->trimmed());
      if (found == entries_.end()) {
        std::vector<std::string_view> ids;
        for (const auto& entry : entries_) ids.push_back(entry.first);
        source_.fail(next->offset(), "no place or transition has the id " + quote(next->trimmed()) +
                                         suggestion(next->trimmed(), ids));
      }
      Entry& entry = found->second;
      if (!entry.reference) {
        for (Entry* reference : references) *reference = entry;
        return entry;
      }
      references.push_back(&entry);
      if (references.size() > entries_.size())
        source_.fail(entry.at, "these references form a cycle");
      next = &*entry.reference;
    }
  }

  /// TAPAAL's inscription gives the ages of the tokens that an arc takes, and a transport arc's
  /// number.
  bool takes_any_age(const Text& inscription) const {
    std::string text = inscription.trimmed();
    if (!text.starts_with('[') && !text.starts_with('(')) return false;
    std::erase(text, ' ');
    if (text == "[0,inf)" || text.starts_with("[0,inf):")) return true;
    source_.fail(inscription.offset(),
                 "timed nets are not supported, and this arc has the interval " + quote(text));
  }

  Number arc_weight(pugi::xml_node arc) {
    std::optional<Text> inscription = xml_.property(arc, "inscription");
    const std::optional<Text> weight = xml_.property(arc, "weight");
    const bool inscribed = inscription.has_value();
    if (inscription && (inscription->trimmed().empty() || takes_any_age(*inscription)))
      inscription.reset();
    if (inscription && weight && inscription->trimmed() != weight->trimmed()) {
      // TAPAAL gives each output arc the attribute inscription="1", whatever its weight.
      if (inscription->trimmed() != "1" || !xml_.attribute(arc, "inscription"))
        source_.fail(weight->offset(), "the arc has another weight in its inscription");
    }
    if (inscription || weight) return count(weight ? *weight : *inscription, "an arc's weight", 1);
    return inscribed || place_transition_net_ ? 1 : weight_by_name(arc);
  }

  /// The core model of PNML has no inscriptions. ProM and .pnmlx files name an arc by its weight.
  Number weight_by_name(pugi::xml_node arc) {
    const std::optional<Text> name = xml_.property(arc, "name");
    if (!name || process::parse_decimal(name->trimmed()).value_or(1) == 1) return 1;
    const std::string_view tool = arc.child("toolspecific").attribute("tool").value();
    if (!has_data_ && !counts_in_attributes_ && tool != "ProM" && !xml_.property(arc, "arctype")) {
      source_.fail(
          name->offset(),
          "this name may be the arc's weight, or only a name: give the arc an 'inscription'");
    }
    return count(*name, "an arc's weight, which its name gives,", 1);
  }

  void read_arc(pugi::xml_node arc) {
    vocabulary_.check(arc, {"source", "target", "inscription", "weight", "arctype", "type"});
    const Entry& from = resolve(required(arc, "source"));
    const Entry& to = resolve(required(arc, "target"));
    if (from.is_place == to.is_place) {
      source_.fail(xml_.offset(arc),
                   from.is_place ? "this arc joins two places" : "this arc joins two transitions");
    }
    Arcs& arcs = from.is_place ? net_.transitions[to.index].arcs[from.index]
                               : net_.transitions[from.index].arcs[to.index];
    const Number weight = arc_weight(arc);
    const std::optional<Text> arctype = xml_.property(arc, "arctype");
    const std::optional<Text> type = xml_.property(arc, "type");
    if (arctype && type) source_.fail(type->offset(), "the arc has an 'arctype' already");
    const bool inhibits = local_name(arc.name()) == "inhibitorarc";
    const Text kind = arctype.value_or(
        type.value_or(Text{inhibits ? "inhibitor" : "normal", {{0, xml_.offset(arc)}}}));
    const std::string name = lower_case(kind.trimmed());
    // Where the ages of tokens do not matter, TAPAAL's timed and transport arcs are plain ones.
    const bool ageless = takes_any_age(xml_.property(arc, "inscription").value_or(Text()));
    if (name == "normal" || name == "regular" ||
        (ageless && (name == "timed" || name == "transport"))) {
      (from.is_place ? arcs.consumed : arcs.produced) += weight;
      return;
    }
    if (name == "inhibitor" || name == "tapninhibitor") {
      arcs.below = std::min(weight, arcs.below.value_or(weight));
    } else if (name == "read" || name == "test") {
      arcs.read = std::max(weight, arcs.read);
    } else if (name == "reset") {
      arcs.reset = true;
    } else {
      source_.fail(kind.offset(),
                   "the arc type " + quote(kind.trimmed()) +
                       " is not supported; there are normal, inhibitor, reset and read");
    }
    if (!from.is_place) {
      source_.fail(kind.offset(), "an arc of this type must lead from a place to a transition");
    }
  }

  Marking read_marking(pugi::xml_node element) {
    vocabulary_.check(element, {"place"});
    Marking marking;
    for (const pugi::xml_node child : elements_in(element)) {
      if (local_name(child.name()) != "place") continue;
      vocabulary_.check(child, {"idref", "text", "value", "tokens"});
      const Text id = required(child, "idref");
      const Entry& entry = resolve(id);
      if (!entry.is_place) source_.fail(id.offset(), quote(id.content) + " is not a place");
      const Text written = xml_.annotation(child);
      if (written.trimmed().empty())
        source_.fail(id.offset(), "the marking gives this place no number of tokens");
      const Number tokens = count(written, "a marking");
      if (marking.emplace(entry.index, tokens).first->second != tokens) {
        source_.fail(id.offset(), "the marking gives this place another number of tokens already");
      }
    }
    std::erase_if(marking, [](const auto& entry) { return entry.second.is_zero(); });
    return marking;
  }

  void read_final_markings() {
    std::vector<Marking>& markings = net_.listed_markings;
    for (const pugi::xml_node list : marking_lists_) {
      vocabulary_.check(list, {"marking"});
      for (const pugi::xml_node element : elements_in(list)) {
        if (local_name(element.name()) != "marking") continue;
        Marking marking = read_marking(element);
        const Offset at = xml_.offset(element);
        if (markings.size() == max_final_markings) {
          source_.fail(at, "there are more final markings than the limit of 100");
        }
        if (markings.empty()) net_.final_at = at;
        markings.push_back(std::move(marking));
      }
    }
  }

  process::Builder& builder_;
  const Source& source_;
  Xml xml_;
  Vocabulary vocabulary_;
  Net net_;
  std::unordered_map<std::string, Entry> entries_;
  // These may name nodes that come later, so they are read last.
  std::vector<pugi::xml_node> arcs_;
  std::vector<pugi::xml_node> marking_lists_;
  bool place_transition_net_ = false;
  // The marks of a data Petri net from ProM, and of a .pnmlx file.
  bool has_data_ = false;
  bool counts_in_attributes_ = false;
  std::string token_class_;
};

}  // namespace

Net parse_net(process::Builder& builder) { return NetParser(builder).parse(); }

}  // namespace ltlrace::pnml
