// The truth of an atom in many iterations of a witness's loops at once.
#pragma once

#include <optional>
#include <vector>

#include "engine/witness/structure.h"
#include "engine/witness/truth.h"

namespace ltlrace::witness {

/// Consecutive iterations of a loop.
struct Iterations {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
};

struct AtomTruth {
  /// True or False only if it is so in every one of the iterations.
  Truth value = Truth::Unknown;
  /// For Unknown: the depth of a loop of which fewer iterations might settle it.
  std::optional<std::size_t> split = {};
};

/// Evaluates the atoms of a formula on the segments of a witness, which must have no defect.
class FarAtoms {
 public:
  /// An atom may read `position`, a variable that holds the position of each state.
  FarAtoms(const Problem& problem, const Witness& witness, const std::vector<Term>& atoms,
           Term position);

  /// Of each atom, in the state `segment`, for these iterations of the loops round it.
  std::vector<AtomTruth> evaluate(std::size_t segment, const std::vector<Iterations>& iterations);

 private:
  /// A term, read so many states from the atom's own.
  struct Node {
    Term term;
    std::int64_t offset = 0;
    std::vector<std::size_t> operands = {};
  };

  /// A state of the witness. The counters of its loops are forms over unknowns that run from 0 to
  /// `widths_`, one for each loop round the state that is being evaluated.
  struct Place {
    bool outside = false;
    /// The depth of a loop that ends here in only some of the iterations.
    std::optional<std::size_t> split = {};
    std::size_t segment = 0;
    std::vector<ClosedForm> counters = {};
  };

  struct NodeValue {
    Reach reach = Reach::Inside;
    /// Whether it is known if the shifts stay in the word.
    bool placed = true;
    std::optional<ClosedForm> form = {};
    std::optional<std::size_t> split = {};
  };

  std::size_t add_nodes(Term atom, std::map<std::pair<Term, std::int64_t>, std::size_t>& index);
  Place neighbour(Place place, bool forward) const;
  NodeValue value_of(const Node& node, const std::vector<NodeValue>& values,
                     const std::map<std::int64_t, Place>& places);
  ClosedForm variable_at(Term variable, const Place& place) const;
  NodeValue operate(Term term, const std::vector<ClosedForm>& operands);
  /// Of an operator from or to bit-vectors, by its first and last operand.
  NodeValue operate_on_bits(Term term, const ClosedForm& a, const ClosedForm& b) const;
  NodeValue bits_value(const ClosedForm& form, Sort sort, bool is_signed) const;
  NodeValue compare(Kind kind, const ClosedForm& difference) const;
  NodeValue floor_of(const ClosedForm& form) const;
  NodeValue unsettled(const ClosedForm& form) const;

  const Problem& problem_;
  const Witness& witness_;
  Structure structure_;
  Term position_;
  std::vector<std::vector<std::size_t>> loops_;
  std::vector<ClosedForm> positions_;  // By segment.
  std::vector<Node> nodes_;            // Operands first.
  std::vector<std::size_t> roots_;     // By atom.
  std::vector<Number> widths_;
};

}  // namespace ltlrace::witness
