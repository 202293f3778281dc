// Arrays in logs: the columns that give their entries, and when they can do without a default.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/formats/witness/value_reader.h"
#include "engine/witness/witness.h"

namespace ltlrace::witness {

/// One with a title such as `stock[apple]`, `stock[else]` or `grid[1][2]`.
struct EntryColumn {
  std::size_t position = 0;
  IndexPath path;
};

/// Letter case is ignored if no title matches exactly. Throws ArrayError for a title that starts
/// with the name and `[`, but names no entry, and for any if the array `has_own` column.
std::vector<EntryColumn> entry_columns(std::span<const std::string> titles, const std::string& name,
                                       Sort sort, bool has_own);

/// An index or an element within a cell or a title, where a number has a decimal point and no
/// groups. `sort` is not uninterpreted. Throws ArrayError.
Value parse_array_item(const std::string& text, Sort sort);

/// For an uninterpreted sort, the array without a default that lists the fewest of its elements.
struct ShortestList {
  std::size_t size = 0;
  std::string place;
};
using ShortestLists = std::map<Sort, ShortestList>;

/// Decides whether the entries that a log lists for an array are all that the formula can read.
class ArrayReads {
 public:
  ArrayReads() = default;
  ArrayReads(Term formula, Symbol array);

  /// For an array without a default. Throws ArrayError if entries are lacking. Over an
  /// uninterpreted sort that shows only later, so it is noted in `lists`.
  void require_enough(Sort index, const Value::Entries& listed, ShortestLists& lists,
                      const std::function<std::string()>& place) const;

 private:
  std::string name_;
  /// If the formula only reads it, and only at these literals.
  std::optional<std::set<Value>> indices_;
};

/// The uninterpreted sorts that index some array of the formula.
std::set<Sort> indexing_sorts(Term formula);

/// Gives the witness its domains, from the names of its elements. A default speaks of elements
/// that the log does not name, so a sort has one such where all its arrays have a default. Where
/// one has none, it must list every element, or InputError is thrown.
void settle_domains(Witness& witness, const std::set<Sort>& indexing, const ShortestLists& lists);

}  // namespace ltlrace::witness
