// What may stand inside a term, a shift or a quantifier. It is checked once defines are expanded,
// since only then is it known what their bodies and arguments stand in.
#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/tokens/limits.h"
#include "support/text.h"

namespace ltlrace::syntax {
namespace {

/// What an expression holds, each by one node that shows it.
struct Contents {
  const Node* temporal = nullptr;
  /// A temporal operator that no quantifier may hold.
  const Node* unquantifiable = nullptr;
  /// The outermost of the bound variables that it does not bind itself. Theirs is the least index.
  const Node* bound = nullptr;

  void add(const Contents& other) {
    if (!temporal) temporal = other.temporal;
    if (!unquantifiable) unquantifiable = other.unquantifiable;
    if (other.bound && (!bound || other.bound->index < bound->index)) bound = other.bound;
  }
};

bool is_short_step(const Node& node, const Syntax& syntax) {
  if (!is_bounded(node.kind)) {
    return node.kind == Kind::Tomorrow || node.kind == Kind::WeakTomorrow ||
           node.kind == Kind::Yesterday || node.kind == Kind::WeakYesterday;
  }
  const auto [low, high] = syntax.bounds[node.index];
  return node.arity == 1 && low == high && high <= max_quantified_steps;
}

Contents contents_of(const Source& source, const Syntax& syntax, const Node& node,
                     std::span<const Contents> operands) {
  Contents all;
  for (const Contents& operand : operands) all.add(operand);
  const Category group = category(node.kind);
  if (node.kind == Kind::Variable && syntax.entities[node.index].role == Role::Bound) {
    all.bound = &node;
  } else if (group == Category::Future || group == Category::Past) {
    all.temporal = &node;
    if (!is_short_step(node, syntax)) all.unquantifiable = &node;
  } else if (group == Category::Quantifier) {
    if (all.unquantifiable) {
      source.fail(all.unquantifiable->begin,
                  "this temporal operator cannot stand inside a quantifier, where only X, wX, Y "
                  "and Z can, with a count of at most 1,000: move it outside, or use a rigid "
                  "constant (const c : Int;) to remember a value",
                  source.note(node.begin, "the quantifier is here"));
    }
    if (all.bound == operands[0].bound) all.bound = nullptr;
  } else if (all.temporal && group != Category::Connective && group != Category::Choice) {
    source.fail(all.temporal->begin,
                "a temporal operator cannot stand inside a term: choose between formulas, as in "
                "if X p then x = 1 else x = 2");
  } else if (all.bound && group == Category::Shift) {
    source.fail(all.bound->begin, "the bound variable " +
                                      quote(syntax.entities[all.bound->index].name) +
                                      " has no next or previous value: move it out of " +
                                      std::string(info(node.kind).text) + "(...)");
  }
  return all;
}

}  // namespace

void check_nesting(const Source& source, const Syntax& syntax) {
  std::vector<Contents> stack;
  Slots<Contents> slots;
  for (const Node& node : syntax.nodes) {
    if (slots.follow(node, stack)) continue;
    const Contents contents = contents_of(source, syntax, node, std::span(stack).last(node.arity));
    stack.resize(stack.size() - node.arity);
    stack.push_back(contents);
  }
}

}  // namespace ltlrace::syntax
