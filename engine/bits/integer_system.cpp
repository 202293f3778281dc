// Each literal gives way to one over integers that is equivalent within their ranges, so each run
// over bit-vectors is one over integers.
//
// The ranges are not asserted throughout, which would make every variable matter in every state. A
// literal asserts them itself, but for the variables that it only copies or compares with a number.
// In a run over integers, clamp each value to its range. That keeps every literal true, so it gives
// a run over bit-vectors.
#include "engine/bits/integer_system.h"

#include <algorithm>

#include "engine/bits/bit_vector_formula.h"
#include "engine/bits/integer_terms.h"
#include "engine/error.h"
#include "engine/logic/bits.h"
#include "engine/logic/simplify.h"

namespace ltlrace {
namespace {

class RangeAsserter {
 public:
  RangeAsserter(TermStore& store, const IntegerTranslator& translator)
      : store_(store), translator_(translator) {}

  Term operator()(Term formula) {
    const auto done = [&](Term term) {
      if (!is_junction(term) && !memo_.contains(term)) memo_.emplace(term, with_ranges(term));
      return memo_.contains(term);
    };
    post_order(formula, done, [&](Term junction) {
      std::vector<Term> parts;
      for (Term child : junction.children()) parts.push_back(memo_.at(child));
      memo_.emplace(junction, fold(store_, junction.kind(), parts));
    });
    return memo_.at(formula);
  }

 private:
  /// Of a new leaf or its Next.
  std::optional<IntegerRange> range_of_leaf(Term term) const {
    const auto found = translator_.leaves().find(term.is(Kind::Next) ? term[0] : term);
    return found == translator_.leaves().end() ? std::nullopt
                                               : std::optional(found->second.range());
  }

  /// Whether the literal stays true when its atom's operand `side` is clamped.
  bool survives_clamping(Term atom, bool positive, std::size_t side) const {
    const std::optional<IntegerRange> range = range_of_leaf(atom[side]);
    if (!range) return false;
    const Term other = atom[1 - side];
    if (other.is(Kind::Numeral) && range->low < other.number() && other.number() < range->high)
      return true;
    if (!positive || !atom.is(Kind::Equal)) return false;
    if (const auto same = range_of_leaf(other)) return same == range;
    const std::optional<IntegerRange> values = translator_.forms().range(other);
    return values && range->contains(*values);
  }

  Term with_ranges(Term literal) {
    const Term atom = literal.is(Kind::Not) ? literal[0] : literal;
    if (category(atom.kind()) != Category::Comparison) return literal;
    std::vector<Term> parts{literal};
    std::unordered_set<Term> seen;
    const auto done = [&](Term term) {
      const std::optional<IntegerRange> range = range_of_leaf(term);
      if (range && seen.insert(term).second) {
        const Term low = store_.numeral(range->low, Sort::integer());
        const Term high = store_.numeral(range->high, Sort::integer());
        parts.push_back(store_.make(Kind::LessEqual, {low, term}));
        parts.push_back(store_.make(Kind::LessEqual, {term, high}));
      }
      return seen.contains(term);
    };
    for (std::size_t side = 0; side < 2; ++side) {
      if (survives_clamping(atom, atom == literal, side)) continue;
      post_order(atom[side], done, [&](Term term) { seen.insert(term); });
    }
    return conjunction(store_, std::move(parts));
  }

  TermStore& store_;
  const IntegerTranslator& translator_;
  TermMap memo_;
};

Number clamped_bits(const Number& integer, const IntegerLeaf& leaf) {
  const IntegerRange range = leaf.range();
  return wrapped(std::clamp(integer, range.low, range.high), leaf.bits.sort());
}

void restore_bits(const IntegerLeaves& leaves, Witness& witness) {
  for (const auto& [integer, leaf] : leaves) {
    if (leaf.bits.size() > 0) continue;
    if (const auto entry = witness.constants.extract(integer.symbol()))
      witness.constants.emplace(leaf.bits.symbol(), clamped_bits(entry.mapped().number(), leaf));
    const auto entry = witness.variables.extract(integer.symbol());
    if (!entry) continue;
    Column& column = witness.variables[leaf.bits.symbol()];
    for (std::size_t row = 0; row < entry.mapped().size(); ++row) {
      // Only arithmetic makes a value vary in a loop, and that keeps it in its range.
      const ClosedForm form = entry.mapped().form(row);
      column.append(form - form.at_origin() + clamped_bits(form.at_origin(), leaf));
    }
  }
}

}  // namespace

IntegerReading bits_to_integers(TermStore& store, TransitionSystem& system, NonlinearBits reading) {
  if (const auto other = system.features.beyond(integer_reading_theories)) {
    throw Unsupported("bit-vectors are not read as integers beside " + std::string(name(*other)));
  }
  std::vector<Term> formulas;
  map_constraints(system, [&](Term formula) { return formulas.emplace_back(formula); });
  IntegerTranslator translate(store, formulas, reading);
  RangeAsserter with_ranges(store, translate);
  map_constraints(system, [&](Term formula) { return with_ranges(translate(formula)); });
  system.always = operands(conjunction(store, system.always), Kind::And);
  for (Symbol& output : system.outputs) {
    if (output.role() != Role::Function && output.sort().is_bits())
      output = translate.leaf(store.leaf(output)).symbol();
  }
  collect_variables(system);
  const IntegerLeaves& leaves = translate.leaves();
  const auto witness_back = [leaves](Witness& witness) { restore_bits(leaves, witness); };
  const auto invariant_back = [&store, leaves](Term invariant) {
    return over_bit_vectors(store, leaves, invariant);
  };
  const auto is_leaf = [](const auto& entry) { return entry.second.bits.size() == 0; };
  return {{witness_back, invariant_back}, std::ranges::all_of(leaves, is_leaf)};
}

}  // namespace ltlrace
