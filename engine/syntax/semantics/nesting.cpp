// What may stand inside a term, a shift or a quantifier. It is checked once defines are expanded,
// since only then is it known what their bodies and arguments stand in.
#include <algorithm>

#include "engine/logic/bounded.h"
#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/semantics/theory_terms.h"
#include "engine/syntax/tokens/limits.h"
#include "engine/syntax/tokens/precedence.h"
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
  /// The outermost of those that a shift cannot be moved past: see `move_shift_inward`.
  const Node* unshiftable = nullptr;
  /// Likewise, of those that do not stand between square brackets after an array.
  const Node* exposed = nullptr;

  static void keep_outer(const Node*& kept, const Node* other) {
    if (other && (!kept || other->index < kept->index)) kept = other;
  }

  void add(const Contents& other) {
    if (!temporal) temporal = other.temporal;
    if (!unquantifiable) unquantifiable = other.unquantifiable;
    keep_outer(bound, other.bound);
    keep_outer(unshiftable, other.unshiftable);
    keep_outer(exposed, other.exposed);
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

/// A formula cannot be shifted, and a flexible function has no term for its next value.
bool is_shifted_whole(const Syntax& syntax, const Node& node) {
  if (node.kind != Kind::Apply) return level_of(node.kind) <= Level::Comparison;
  const Entity& callee = syntax.entities[node.index];
  if (callee.bit_operator) return unfolds_to_formula(*callee.bit_operator);
  return syntax.flexible && !callee.annotation;
}

Contents contents_of(const Source& source, const Syntax& syntax, const Node& node,
                     std::span<const Contents> operands) {
  Contents all;
  for (const Contents& operand : operands) all.add(operand);
  const Category group = category(node.kind);
  if (node.kind == Kind::Variable && syntax.entities[node.index].role == Role::Bound) {
    all.bound = all.exposed = &node;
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
    all.exposed = all.bound;
  } else if (all.temporal && group != Category::Connective && group != Category::Choice) {
    source.fail(all.temporal->begin,
                "a temporal operator cannot stand inside a term: choose between formulas, as in "
                "if X p then x = 1 else x = 2");
  } else if (const Node* bound = all.exposed ? all.exposed : all.unshiftable;
             bound && group == Category::Shift) {
    source.fail(bound->begin, "the bound variable " + quote(syntax.entities[bound->index].name) +
                                  " has no next or previous value: move it out of " +
                                  std::string(info(node.kind).text) + "(...)");
  }
  if (node.kind == Kind::Select || node.kind == Kind::Store) all.exposed = operands[0].exposed;
  if (is_shifted_whole(syntax, node)) all.unshiftable = all.bound;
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
