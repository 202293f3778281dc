// Values spread through the DAG as in unit propagation: a term gets its value once all its operands
// have theirs, and a variable once the other side of one of its equations has. So no definition is
// circular. An equation that has been used becomes `t = t`, which folds away.
#include "engine/formats/smtlib/elimination.h"

#include <algorithm>
#include <unordered_map>

namespace ltlrace::smtlib {
namespace {

class Elimination {
 public:
  Elimination(TermBuilder& builder, std::span<const Term> roots)
      : builder_(builder), terms_(subterms(roots)) {
    nodes_.reserve(terms_.size());
    for (const Term term : terms_) {
      nodes_[term].waiting = term.size();
      for (const Term child : term.children()) nodes_[child].parents.push_back(term);
    }
  }

  /// Does nothing if the term has a value already.
  void assign(Term term, Term value) {
    Node& node = nodes_.at(term);
    if (node.value) return;
    node.value = value;
    assigned_.push_back(term);
  }

  void note_definition(Term constraint) {
    const bool positive = !constraint.is(Kind::Not);
    const Term atom = positive ? constraint : constraint[0];
    if (atom.is(Kind::Bound)) assign(atom, builder_.store().boolean(positive));
    if (!atom.is(Kind::Iff) && !(positive && atom.is(Kind::Equal))) return;
    for (std::size_t side = 0; side < 2; ++side) {
      const Term other = atom[1 - side];
      if (!atom[side].is(Kind::Bound)) continue;
      nodes_.at(other).defines.push_back({atom[side], positive});
      Need& need = nodes_.at(atom[side]).need;
      need = std::max(need, other.is(Kind::Bound) ? Need::Perhaps : Need::Unlikely);
    }
  }

  void run(const std::function<Term(Sort)>& new_local) {
    for (const Term term : terms_) {
      if (term.size() == 0 && !term.is(Kind::Bound)) assign(term, term);
    }
    propagate();
    for (const Need need : {Need::Certain, Need::Perhaps, Need::Unlikely}) {
      for (const Term term : terms_) {
        if (!term.is(Kind::Bound) || value(term) || nodes_.at(term).need != need) continue;
        assign(term, new_local(term.sort()));
        propagate();
      }
    }
  }

  Term value(Term term) const { return nodes_.at(term).value; }

 private:
  /// Whether a variable needs a local: it has no equation, only some with variables, or others.
  enum class Need : std::uint8_t { Certain, Perhaps, Unlikely };

  struct Defined {
    Term variable;
    bool positive;  // Else the variable is the term's negation.
  };

  struct Node {
    Term value;
    std::size_t waiting = 0;  // Operands without a value.
    std::vector<Term> parents;
    std::vector<Defined> defines;
    Need need = Need::Certain;
  };

  void propagate() {
    std::vector<Term> operands;
    for (; spread_ < assigned_.size(); ++spread_) {
      const Node& node = nodes_.at(assigned_[spread_]);
      for (const auto [variable, positive] : node.defines) {
        assign(variable, positive ? node.value : builder_.make(Kind::Not, {node.value}));
      }
      for (const Term parent : node.parents) {
        if (--nodes_.at(parent).waiting > 0) continue;
        operands.clear();
        for (const Term child : parent.children()) operands.push_back(value(child));
        assign(parent, builder_.rebuild(parent, operands));
      }
    }
  }

  TermBuilder& builder_;
  std::vector<Term> terms_;
  std::unordered_map<Term, Node> nodes_;
  std::vector<Term> assigned_;
  std::size_t spread_ = 0;
};

}  // namespace

std::vector<Term> eliminate_variables(TermBuilder& builder, std::span<const Link> links,
                                      std::span<const Term> constraints,
                                      const std::function<Term(Sort)>& new_local) {
  std::vector<Term> roots(constraints.begin(), constraints.end());
  for (const Link& link : links) roots.push_back(link.first);
  Elimination elimination(builder, roots);
  for (const auto& [argument, term] : links) {
    if (argument.is(Kind::Bound)) elimination.assign(argument, term);
  }
  for (const Term constraint : constraints) elimination.note_definition(constraint);
  elimination.run(new_local);

  std::vector<Term> formulas;
  for (const auto& [argument, term] : links) {
    formulas.push_back(builder.make(Kind::Equal, {term, elimination.value(argument)}));
  }
  for (const Term constraint : constraints) formulas.push_back(elimination.value(constraint));
  return formulas;
}

}  // namespace ltlrace::smtlib
