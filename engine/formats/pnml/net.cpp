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

class NetParser {
 public:
  explicit NetParser(process::Builder& builder)
      : builder_(builder), source_(builder.source()), xml_(source_), vocabulary_(builder, xml_) {}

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
    return net;
  }

  /// Pages only divide a net for display.
  void read_pages(pugi::xml_node net) {
    std::vector<pugi::xml_node> pages{net};
    for (std::size_t i = 0; i < pages.size(); ++i) {
      vocabulary_.check(pages[i],
                        {"type", "source", "page", "place", "transition", "arc", "referenceplace",
                         "referencetransition", "variables", "finalmarkings"});
      for (const pugi::xml_node child : elements_in(pages[i])) {
        const std::string name = local_name(child.name());
        if (name == "page") pages.push_back(child);
        if (name == "place") read_place(child);
        if (name == "transition") read_transition(child);
        if (name == "arc") arcs_.push_back(child);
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

  Number count(const Text& text, const std::string& what, int least = 0) const {
    const std::optional<Number> value = process::parse_decimal(text.trimmed());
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
      node.label = normalized(one_line(name->trimmed()));
    }
    if (node.label.empty()) node.label = node.id;
    return node;
  }

  void read_place(pugi::xml_node element) {
    vocabulary_.check(element, {"initialmarking", "finalmarking", "capacity"});
    const std::size_t index = net_.places.size();
    NetPlace place{read_node(element, {true, index})};
    if (const auto tokens = xml_.property(element, "initialmarking")) {
      place.initial = count(*tokens, "a marking");
    }
    if (const auto tokens = xml_.property(element, "finalmarking")) {
      if (const Number number = count(*tokens, "a marking"); !number.is_zero()) {
        if (marked_final_.empty()) net_.final_at = tokens->offset();
        marked_final_[index] = number;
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
    vocabulary_.check(element, {"guard", "invisible", "writevariable", "readvariable"});
    Transition transition{read_node(element, {false, net_.transitions.size()})};
    transition.guard = xml_.property(element, "guard");
    if (const auto written = xml_.attribute(element, "writevariable"))
      transition.written.push_back(*written);
    const auto says = [](const std::optional<Text>& text, std::string_view word) {
      return text && lower_case(text->trimmed()) == word;
    };
    transition.silent = says(xml_.property(element, "invisible"), "true");
    for (const pugi::xml_node child : elements_in(element)) {
      const std::string name = local_name(child.name());
      if (name == "writevariable") transition.written.push_back(xml_.annotation(child));
      if (name == "toolspecific" && says(xml_.attribute(child, "activity"), "$invisible$")) {
        transition.silent = true;
      }
    }
    net_.transitions.push_back(std::move(transition));
  }

  void read_variables(pugi::xml_node list) {
    vocabulary_.check(list, {"variable"});
    for (const pugi::xml_node element : elements_in(list)) {
      if (local_name(element.name()) != "variable") continue;
      vocabulary_.check(element, {"type", "minvalue", "maxvalue", "initialvalue"});
      net_.variables.push_back(read_variable(source_, xml_, element));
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

  Number arc_weight(pugi::xml_node arc) {
    const std::optional<Text> inscription = xml_.property(arc, "inscription");
    const std::optional<Text> weight = xml_.property(arc, "weight");
    if (inscription && weight) source_.fail(weight->offset(), "the arc has an inscription already");
    if (inscription || weight) return count(weight ? *weight : *inscription, "an arc's weight", 1);
    // In .pnmlx files the name is the weight, and ProM names an arc by its weight too.
    const std::optional<Text> name = xml_.property(arc, "name");
    if (!name || !process::parse_decimal(name->trimmed())) return 1;
    Number named = count(*name, "an arc's weight, which its name gives,", 1);
    if (named != 1 && !std::exchange(warned_of_arc_name_, true)) {
      builder_.warn(name->offset(),
                    "an arc without an 'inscription' takes a number in its name for its weight");
    }
    return named;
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
    const Text kind = arctype.value_or(type.value_or(Text{"normal", {}}));
    const std::string name = lower_case(kind.trimmed());
    if (name == "normal" || name == "regular") {
      (from.is_place ? arcs.consumed : arcs.produced) += weight;
      return;
    }
    if (name == "inhibitor") {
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
      const Text id = required(child, "idref");
      const Entry& entry = resolve(id);
      if (!entry.is_place) source_.fail(id.offset(), quote(id.content) + " is not a place");
      const Number tokens = count(xml_.annotation(child), "a marking");
      if (marking.emplace(entry.index, tokens).first->second != tokens) {
        source_.fail(id.offset(), "the marking gives this place another number of tokens already");
      }
    }
    std::erase_if(marking, [](const auto& entry) { return entry.second.is_zero(); });
    return marking;
  }

  void read_final_markings() {
    std::vector<Marking>& markings = net_.final_markings;
    for (const pugi::xml_node list : marking_lists_) {
      vocabulary_.check(list, {"marking"});
      for (const pugi::xml_node element : elements_in(list)) {
        if (local_name(element.name()) != "marking") continue;
        Marking marking = read_marking(element);
        const Offset at = xml_.offset(element);
        // ProM lists a marking without tokens where it was given none.
        if (marking.empty() && !marked_final_.empty()) continue;
        if (marking.empty()) builder_.warn(at, "this final marking has no tokens at all");
        if (markings.size() == max_final_markings) {
          source_.fail(at, "there are more final markings than the limit of 100");
        }
        if (markings.empty()) net_.final_at = at;
        markings.push_back(std::move(marking));
      }
    }
    if (marked_final_.empty() || std::ranges::count(markings, marked_final_) > 0) return;
    if (!markings.empty()) {
      builder_.warn(
          net_.final_at,
          "the places' own 'finalMarking' gives another marking; a run may end in either");
    }
    markings.push_back(marked_final_);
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
  /// The marking that the places' own annotations make up.
  Marking marked_final_;
  bool warned_of_arc_name_ = false;
};

}  // namespace

Net parse_net(process::Builder& builder) { return NetParser(builder).parse(); }

}  // namespace ltlrace::pnml
