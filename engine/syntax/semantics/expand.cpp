// Puts the bodies of defines in place of their uses, without copying. A body is written out once
// for each different list of arguments, and stored in a slot from which every use loads it.
#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>

#include "engine/logic/bounded.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/tokens/limits.h"

namespace ltlrace::syntax {
namespace {

class DefineExpander {
 public:
  DefineExpander(const Source& source, Syntax& syntax)
      : source_(source), syntax_(syntax), formula_(std::exchange(syntax.nodes, {})) {
    for (std::uint32_t i = 0; i < syntax.entities.size(); ++i) entities_.push_back(i);
    for (const Define& define : syntax.defines) {
      allowance_ += define.body.size();
      compares_arguments_ |= define.arity > 0;
    }
  }

  void run() {
    frames_.push_back({.rest = formula_});
    while (frames_.size() > 1 || !frames_.back().rest.empty()) {
      Frame& frame = frames_.back();
      if (frame.rest.empty()) {
        leave_body();
        continue;
      }
      Node node = frame.rest.front();
      if (frame.inherited) node.begin = frame.begin;
      frame.rest = frame.rest.subspan(1);
      if (node.link == Link::Call) {
        call(node);
      } else if (node.link == Link::Parameter) {
        const std::uint32_t slot = frame.first_argument + node.index;
        load(slot, slots_[slot].begin);
      } else {
        copy(node);
      }
    }
    mark_unused_entities();
    // What only an unused define holds does not choose the default sort.
    const auto real = std::ranges::find_if(syntax_.nodes, [](const Node& node) {
      return node.link == Link::None &&
             (node.kind == Kind::Divide || (node.kind == Kind::Numeral && node.real));
    });
    syntax_.first_real = real == syntax_.nodes.end() ? std::nullopt : std::optional(real->begin);
  }

 private:
  /// A list of numbers that serves as the key of a hash table.
  using Key = std::u32string;

  struct Frame {
    std::span<const Node> rest;
    std::uint32_t first_argument = 0;  // The slot that holds it.
    Key instance = {};
    Offset begin = 0;
    /// The body is in another text, so messages about it point to its use.
    bool inherited = false;
  };
  struct Slot {
    Kind kind;
    std::uint32_t structure;
    Offset begin;
  };

  void call(const Node& use) {
    const Define& define = syntax_.defines[use.index];
    Key instance{static_cast<char32_t>(use.index)};
    for (const Slot& argument : std::span(stack_).last(use.arity))
      instance.push_back(argument.structure);
    const auto first = static_cast<std::uint32_t>(slots_.size());
    slots_.resize(first + use.arity);
    for (std::uint32_t i = use.arity; i-- > 0;) store(first + i);
    if (const auto known = instances_.find(instance); known != instances_.end()) {
      return load(known->second, use.begin);
    }
    if (define.body.size() > allowance_) {
      source_.fail(frames_.size() > 1 ? frames_[1].begin : use.begin,
                   "the defines that are used here expand beyond the limit of 2,000,000 operators "
                   "and operands");
    }
    allowance_ -= define.body.size();
    // Each instance binds variables of its own. Without recursion, only one is open at a time.
    for (const std::uint32_t bound : define.bound_variables) {
      entities_[bound] = syntax_.add(syntax_.entities[bound]);
    }
    frames_.push_back({define.body, first, std::move(instance), use.begin, define.inherited});
  }

  void leave_body() {
    const auto slot = static_cast<std::uint32_t>(slots_.size());
    slots_.emplace_back();
    store(slot);
    instances_.emplace(std::move(frames_.back().instance), slot);
    load(slot, frames_.back().begin);
    frames_.pop_back();
  }

  void store(std::uint32_t slot) {
    slots_[slot] = stack_.back();
    stack_.pop_back();
    syntax_.nodes.push_back({.link = Link::Store, .arity = 1, .index = slot});
  }

  void load(std::uint32_t slot, Offset begin) {
    const Slot& value = slots_[slot];
    stack_.push_back({value.kind, value.structure, begin});
    syntax_.nodes.push_back(
        {.kind = value.kind, .link = Link::Load, .index = slot, .begin = begin});
  }

  void copy(Node node) {
    if (names_entity(node)) node.index = entities_[node.index];
    const std::uint32_t structure = compares_arguments_ ? structure_of(node) : 0;
    stack_.resize(stack_.size() - node.arity);
    stack_.push_back({node.kind, structure, node.begin});
    syntax_.nodes.push_back(node);
  }

  /// The same number for expressions that are written the same.
  std::uint32_t structure_of(const Node& node) {
    std::uint32_t index = node.index;
    if (node.kind == Kind::Numeral) {
      const auto written = syntax_.written_widths.find(index);
      const std::uint32_t width = written == syntax_.written_widths.end() ? 0 : written->second;
      index = numerals_.try_emplace({syntax_.numerals[index], width}, index).first->second;
    } else if (is_bounded(node.kind)) {
      index = bounds_.try_emplace(syntax_.bounds[index], index).first->second;
    }
    Key key{static_cast<char32_t>(node.kind), static_cast<char32_t>(node.real),
            static_cast<char32_t>(index)};
    for (const Slot& operand : std::span(stack_).last(node.arity)) key.push_back(operand.structure);
    const auto next = static_cast<std::uint32_t>(structures_.size());
    return structures_.try_emplace(std::move(key), next).first->second;
  }

  void mark_unused_entities() {
    for (Entity& entity : syntax_.entities) entity.unused = !entity.declared;
    for (const Node& node : syntax_.nodes) {
      if (names_entity(node)) syntax_.entities[node.index].unused = false;
    }
  }

  static bool names_entity(const Node& node) {
    return node.link == Link::None && (node.kind == Kind::Variable || node.kind == Kind::Apply);
  }

  const Source& source_;
  Syntax& syntax_;
  std::vector<Node> formula_;
  std::vector<std::uint32_t> entities_;  // For each one as written, the one that it now stands for.
  std::size_t allowance_ = max_define_growth;
  bool compares_arguments_ = false;
  std::vector<Frame> frames_;
  std::vector<Slot> stack_;
  std::vector<Slot> slots_;
  std::unordered_map<Key, std::uint32_t> instances_;
  std::unordered_map<Key, std::uint32_t> structures_;
  std::map<std::pair<Number, std::uint32_t>, std::uint32_t> numerals_;
  std::map<Bounds, std::uint32_t> bounds_;
};

}  // namespace

void expand_defines(const Source& source, Syntax& syntax) {
  if (!syntax.defines.empty()) DefineExpander(source, syntax).run();
}

}  // namespace ltlrace::syntax
