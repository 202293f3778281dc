// Terms and formulas: one hash-consed, many-sorted DAG. A formula is a term of sort Bool.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <initializer_list>
#include <memory_resource>
#include <span>
#include <string>
#include <vector>

#include "engine/logic/kind.h"
#include "engine/logic/number.h"
#include "engine/logic/symbol.h"

namespace ltlrace {

/// What occurs in a term, at any depth.
enum class Trait : std::uint8_t {
  Temporal = 1,  // A future or past operator.
  Shift = 2,     // next, wnext, prev or wprev.
  Variable = 4,
  Bound = 8,
  Quantifier = 16,
  Application = 32,
  Bounded = 64,  // A bounded temporal operator.
  Choice = 128,  // Ite
};

struct TermNode;

/// A handle, valid while its store lives. Equal structure means equal handles. Terms are ordered
/// by creation, so children come before parents and every order is the same on every run.
class Term {
 public:
  Term() = default;
  explicit Term(const TermNode* node) : node_(node) {}
  explicit operator bool() const { return node_ != nullptr; }

  /// Dense, from 0.
  std::uint32_t id() const;
  Kind kind() const;
  Sort sort() const;
  bool is(Kind other) const { return kind() == other; }
  bool has(Trait trait) const;
  std::span<const Term> children() const;
  std::size_t size() const { return children().size(); }
  Term operator[](std::size_t i) const { return children()[i]; }
  /// Of a Variable, Constant, Bound, Stepped or Apply.
  Symbol symbol() const;
  /// Of a Numeral.
  const Number& number() const;
  /// The state of a Stepped; the position of an Element in its sort; the lowest bit of an
  /// Extract.
  std::size_t index() const;

  friend bool operator==(Term a, Term b) = default;
  friend auto operator<=>(Term a, Term b) { return a.id() <=> b.id(); }

 private:
  friend class TermStore;
  const TermNode* node_ = nullptr;
};

struct TermNode {
  std::uint32_t id = 0;
  std::uint32_t arity = 0;
  std::uint32_t index = 0;
  Kind kind = Kind::True;
  std::uint8_t traits = 0;
  Sort sort;
  Symbol symbol;
  union {
    const Term* children = nullptr;
    const Number* number;
  };
};

inline std::uint32_t Term::id() const { return node_->id; }
inline Kind Term::kind() const { return node_->kind; }
inline Sort Term::sort() const { return node_->sort; }
inline bool Term::has(Trait trait) const {
  return (node_->traits & static_cast<std::uint8_t>(trait)) != 0;
}
inline std::span<const Term> Term::children() const {
  return {node_->arity == 0 ? nullptr : node_->children, node_->arity};
}
inline Symbol Term::symbol() const { return node_->symbol; }
inline const Number& Term::number() const { return *node_->number; }
inline std::size_t Term::index() const { return node_->index; }

inline bool is_junction(Term term) { return term.is(Kind::And) || term.is(Kind::Or); }
inline bool is_array_access(Term term) { return term.is(Kind::Select) || term.is(Kind::Store); }

/// Owns sorts, symbols and terms. It builds exactly what it is asked for: it never simplifies and
/// never promotes an Int, and it throws std::logic_error on operands of the wrong number or sort.
class TermStore {
 public:
  TermStore();
  TermStore(const TermStore&) = delete;
  TermStore& operator=(const TermStore&) = delete;

  Sort declare_sort(std::string name);
  Sort declare_enumeration(std::string name, std::vector<std::string> values);
  /// From 1 to `max_bit_width`. This and `array` give the same sort each time.
  Sort bits(std::uint32_t width);
  /// `index` is no array, and `element` has less than `max_array_depth`.
  Sort array(Sort index, Sort element);
  /// Always a new symbol, even if the name is taken.
  Symbol declare(Role role, std::string name, Sort sort, std::vector<Sort> parameters = {});
  void rename(Symbol symbol, std::string name) { symbols_[symbol.id()].name = std::move(name); }
  /// The rigid function that gives `a / 0`, `a div 0` or `a mod 0` from `a`, as in SMT-LIB.
  Symbol by_zero(Kind division) const;

  Term boolean(bool value) const { return value ? true_ : false_; }
  Term numeral(const Number& value, Sort sort);
  Term element(Sort sort, std::size_t index);
  /// The Variable, Constant or Bound that the symbol's role calls for.
  Term leaf(Symbol symbol);
  /// The leaf of a new symbol.
  Term fresh(Role role, std::string name, Sort sort) {
    return leaf(declare(role, std::move(name), sort));
  }
  Term stepped(Symbol variable, std::size_t state);
  Term apply(Symbol function, std::span<const Term> arguments);
  Term make(Kind kind, std::span<const Term> children);
  Term make(Kind kind, std::initializer_list<Term> children) {
    return make(kind, std::span(children.begin(), children.size()));
  }
  /// For Extract, the extensions, IntToBv and ConstArray, which `make` refuses.
  Term indexed(Kind kind, Sort sort, Term operand, std::uint32_t lowest_bit = 0);
  /// The operator of `term` over other children.
  Term rebuild(Term term, std::span<const Term> children);

  /// One more than the greatest id of a term.
  std::size_t size() const { return count_; }

 private:
  struct Slot {
    std::uint64_t hash = 0;
    const TermNode* node = nullptr;
  };

  Sort parametric_sort(SortKind kind, SortParameters parameters);
  Sort sort_of(Kind kind, std::span<const Term> operands);
  Term intern(TermNode node);
  const TermNode* keep(TermNode node);
  void grow();

  std::pmr::monotonic_buffer_resource arena_;
  std::deque<SortRecord> sorts_;
  std::deque<SymbolRecord> symbols_;
  std::deque<Number> numbers_;
  std::vector<Slot> slots_;
  std::uint32_t count_ = 0;
  Term true_;
  Term false_;
};

}  // namespace ltlrace

template <>
struct std::hash<ltlrace::Term> {
  std::size_t operator()(ltlrace::Term term) const noexcept { return term.id(); }
};
