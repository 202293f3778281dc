// Sorts and symbols. Both are small handles to records that a TermStore owns.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace ltlrace {

enum class SortKind : std::uint8_t { Bool, Int, Real, Uninterpreted, Enumeration, Bits, Array };

inline constexpr std::uint32_t max_bit_width = 65'536;
/// How deep arrays of arrays may nest. Code may recurse on that.
inline constexpr std::size_t max_array_depth = 8;

struct SortParameters;
struct SortRecord;

class Sort {
 public:
  Sort() : Sort(boolean()) {}
  explicit Sort(const SortRecord* record) : record_(record) {}
  static Sort boolean();
  static Sort integer();
  static Sort real();

  std::uint32_t id() const;
  SortKind kind() const;
  /// With its parameters, if it has any: `Bits[8]`.
  const std::string& name() const;
  /// The names of an enumeration's values.
  const std::vector<std::string>& values() const;
  const SortParameters& parameters() const;
  bool is_bool() const { return kind() == SortKind::Bool; }
  bool is_int() const { return kind() == SortKind::Int; }
  bool is_real() const { return kind() == SortKind::Real; }
  bool is_numeric() const { return is_int() || is_real(); }
  bool is_uninterpreted() const { return kind() == SortKind::Uninterpreted; }
  bool is_enumeration() const { return kind() == SortKind::Enumeration; }
  bool is_bits() const { return kind() == SortKind::Bits; }
  bool is_array() const { return kind() == SortKind::Array; }
  /// Of a bit-vector.
  std::uint32_t width() const;
  /// Of an array. Its indices are no arrays.
  Sort index() const;
  Sort element() const;
  /// How many arrays nest in it: 0 for any other sort.
  std::size_t array_depth() const;
  /// Whether it is of this kind, or an array whose indices or elements are, at any depth.
  bool mentions(SortKind wanted) const;

  friend bool operator==(Sort a, Sort b) = default;
  friend auto operator<=>(Sort a, Sort b) { return a.id() <=> b.id(); }

 private:
  const SortRecord* record_;
};

/// What tells the sorts of one family apart: other sorts, and sizes.
struct SortParameters {
  std::vector<Sort> sorts = {};
  std::vector<std::uint32_t> sizes = {};

  friend bool operator==(const SortParameters&, const SortParameters&) = default;
};

struct SortRecord {
  std::uint32_t id;
  SortKind kind;
  std::string name;
  std::vector<std::string> values = {};
  SortParameters parameters = {};
};

inline std::uint32_t Sort::id() const { return record_->id; }
inline SortKind Sort::kind() const { return record_->kind; }
inline const std::string& Sort::name() const { return record_->name; }
inline const std::vector<std::string>& Sort::values() const { return record_->values; }
inline const SortParameters& Sort::parameters() const { return record_->parameters; }
inline std::uint32_t Sort::width() const { return parameters().sizes.at(0); }
inline Sort Sort::index() const { return parameters().sorts.at(0); }
inline Sort Sort::element() const { return parameters().sorts.at(1); }

/// Int for an enumeration or an uninterpreted sort, whose values are positions. Else the same.
Sort numbered(Sort sort);

/// For the cases of a switch that cannot occur. Throws std::logic_error.
[[noreturn]] void unexpected_sort(Sort sort);

enum class Role : std::uint8_t { Variable, Constant, Function, Bound };

struct SymbolRecord {
  std::uint32_t id;
  Role role;
  std::string name;
  Sort sort;
  std::vector<Sort> parameters;
};

/// Symbols are told apart by identity, never by name, and are ordered by creation.
class Symbol {
 public:
  Symbol() = default;
  explicit Symbol(const SymbolRecord* record) : record_(record) {}
  explicit operator bool() const { return record_ != nullptr; }

  std::uint32_t id() const { return record_->id; }
  Role role() const { return record_->role; }
  const std::string& name() const { return record_->name; }
  /// For a function, the sort of its result.
  Sort sort() const { return record_->sort; }
  const std::vector<Sort>& parameters() const { return record_->parameters; }

  friend bool operator==(Symbol a, Symbol b) = default;
  friend auto operator<=>(Symbol a, Symbol b) { return a.id() <=> b.id(); }

 private:
  const SymbolRecord* record_ = nullptr;
};

}  // namespace ltlrace
