#include "engine/logic/term.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include "engine/logic/bits.h"
#include "engine/logic/bounded.h"

namespace ltlrace {
namespace {

constexpr std::uint32_t builtin_sorts = 3;

std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 32);
}

std::uint64_t hash_of(const TermNode& node) {
  std::uint64_t hash = mix(mix(1, static_cast<std::uint64_t>(node.kind)), node.sort.id());
  hash = mix(mix(hash, node.index), node.symbol ? node.symbol.id() : 0);
  if (node.kind == Kind::Numeral) return mix(hash, node.number->hash());
  for (Term child : Term(&node).children()) hash = mix(hash, child.id());
  return hash;
}

bool same(const TermNode& a, const TermNode& b) {
  if (a.kind != b.kind || a.sort != b.sort || a.index != b.index || a.symbol != b.symbol) {
    return false;
  }
  if (a.kind == Kind::Numeral) return *a.number == *b.number;
  return std::ranges::equal(Term(&a).children(), Term(&b).children());
}

std::uint8_t own_traits(Kind kind) {
  const auto bit = [](Trait trait) { return static_cast<std::uint8_t>(trait); };
  if (is_bounded(kind)) return bit(Trait::Temporal) | bit(Trait::Bounded);
  switch (category(kind)) {
    case Category::Choice: return bit(Trait::Choice);
    case Category::Future:
    case Category::Past: return bit(Trait::Temporal);
    case Category::Shift: return bit(Trait::Shift);
    case Category::Quantifier: return bit(Trait::Quantifier);
    case Category::Application: return bit(Trait::Application);
    case Category::Leaf:
    case Category::Arithmetic:
    case Category::Bits:
    case Category::Array:
    case Category::Comparison:
    case Category::Connective: break;
  }
  if (kind == Kind::Variable) return bit(Trait::Variable);
  return kind == Kind::Bound ? bit(Trait::Bound) : 0;
}

void require(bool condition, Kind kind) {
  if (condition) return;
  throw std::logic_error("wrong operands for operator " + std::to_string(static_cast<int>(kind)) +
                         " '" + std::string(info(kind).text) + "'");
}

bool all_of_sort(std::span<const Term> terms, Sort sort) {
  return std::ranges::all_of(terms, [&](Term term) { return term.sort() == sort; });
}

Sort arithmetic_sort(Kind kind, std::span<const Term> operands) {
  const Sort sort = operands[0].sort();
  require(sort.is_numeric() && all_of_sort(operands, sort), kind);
  switch (kind) {
    case Kind::Divide: require(sort.is_real(), kind); return sort;
    case Kind::IntDivide:
    case Kind::Modulo: require(sort.is_int(), kind); return sort;
    case Kind::ToInt: require(sort.is_real(), kind); return Sort::integer();
    case Kind::ToReal: require(sort.is_int(), kind); return Sort::real();
    case Kind::Negate:
    case Kind::Add:
    case Kind::Subtract:
    case Kind::Multiply: return sort;
    case LTLRACE_LEAF_KINDS:
    case Kind::Apply:
    case LTLRACE_SHIFT_KINDS:
    case LTLRACE_BIT_KINDS:
    case LTLRACE_ARRAY_KINDS:
    case Kind::Ite:
    case LTLRACE_COMPARISON_KINDS:
    case LTLRACE_FORMULA_KINDS: break;
  }
  unexpected_operator(kind);
}

bool are_bounds(Term low, Term high) {
  const auto is_integer = [](Term term) { return term.is(Kind::Numeral) && term.sort().is_int(); };
  return is_integer(low) && is_integer(high) && low.number() >= 0 &&
         low.number() <= high.number() && high.number() <= max_time_bound;
}

bool can_compare(Kind kind, Sort sort) {
  if (kind == Kind::Equal || kind == Kind::Distinct) return true;
  return is_bit_order(kind) ? sort.is_bits() : sort.is_numeric();
}

bool can_index(Kind kind, Sort sort, Sort operand, std::uint32_t lowest_bit) {
  if (kind == Kind::ConstArray) return sort.is_array() && sort.element() == operand;
  if (!info(kind).indexed || !sort.is_bits()) return false;
  if (kind == Kind::IntToBv) return operand.is_int();
  if (!operand.is_bits()) return false;
  return kind == Kind::Extract ? lowest_bit + sort.width() <= operand.width()
                               : sort.width() >= operand.width();
}

TermNode node_of(Kind kind, Sort sort, std::span<const Term> children = {}) {
  TermNode node;
  node.kind = kind;
  node.sort = sort;
  node.arity = static_cast<std::uint32_t>(children.size());
  node.children = children.data();
  return node;
}

}  // namespace

Sort TermStore::sort_of(Kind kind, std::span<const Term> operands) {
  const int arity = info(kind).arity;
  require(!info(kind).indexed, kind);
  require(arity < 0 ? operands.size() >= 2 : std::ssize(operands) == arity, kind);
  if (is_bounded(kind)) {
    require(are_bounds(operands[0], operands[1]), kind);
    operands = operands.subspan(2);
  }
  switch (category(kind)) {
    case Category::Leaf:
    case Category::Application: require(false, kind); break;
    case Category::Shift: return operands[0].sort();
    case Category::Arithmetic: return arithmetic_sort(kind, operands);
    case Category::Bits: {
      const Sort first = operands.front().sort();
      const Sort last = operands.back().sort();
      require(first.is_bits() && last.is_bits() && (first == last || kind == Kind::Concat), kind);
      if (kind == Kind::Concat) return bits(first.width() + last.width());
      return kind == Kind::BvToInt ? Sort::integer() : first;
    }
    case Category::Array: {
      const Sort table = operands[0].sort();
      require(table.is_array() && table.index() == operands[1].sort(), kind);
      require(kind == Kind::Select || table.element() == operands[2].sort(), kind);
      return kind == Kind::Select ? table.element() : table;
    }
    case Category::Choice:
      require(operands[0].sort().is_bool() && operands[1].sort() == operands[2].sort(), kind);
      return operands[1].sort();
    case Category::Comparison:
      require(operands[0].sort() == operands[1].sort(), kind);
      require(can_compare(kind, operands[0].sort()), kind);
      break;
    case Category::Quantifier:
      require(operands.back().sort().is_bool(), kind);
      for (Term bound : operands.first(operands.size() - 1)) require(bound.is(Kind::Bound), kind);
      break;
    case Category::Connective:
    case Category::Future:
    case Category::Past: require(all_of_sort(operands, Sort::boolean()), kind);
  }
  return Sort::boolean();
}

TermStore::TermStore() : slots_(256) {
  true_ = intern(node_of(Kind::True, Sort::boolean()));
  false_ = intern(node_of(Kind::False, Sort::boolean()));
  declare(Role::Function, "/0", Sort::real(), {Sort::real()});
  declare(Role::Function, "div0", Sort::integer(), {Sort::integer()});
  declare(Role::Function, "mod0", Sort::integer(), {Sort::integer()});
}

Symbol TermStore::by_zero(Kind division) const {
  return Symbol(&symbols_[division == Kind::Divide ? 0 : division == Kind::IntDivide ? 1 : 2]);
}

Sort TermStore::declare_sort(std::string name) {
  const auto id = static_cast<std::uint32_t>(builtin_sorts + sorts_.size());
  sorts_.push_back({id, SortKind::Uninterpreted, std::move(name)});
  return Sort(&sorts_.back());
}

Sort TermStore::declare_enumeration(std::string name, std::vector<std::string> values) {
  const auto id = static_cast<std::uint32_t>(builtin_sorts + sorts_.size());
  sorts_.push_back({id, SortKind::Enumeration, std::move(name), std::move(values)});
  return Sort(&sorts_.back());
}

Sort TermStore::bits(std::uint32_t width) {
  if (width == 0 || width > max_bit_width) throw std::logic_error("no bit-vector has this width");
  return parametric_sort(SortKind::Bits, {.sizes = {width}});
}

Sort TermStore::array(Sort index, Sort element) {
  if (index.is_array() || element.array_depth() >= max_array_depth)
    throw std::logic_error("no array has these sorts");
  return parametric_sort(SortKind::Array, {.sorts = {index, element}});
}

Sort TermStore::parametric_sort(SortKind kind, SortParameters parameters) {
  for (const SortRecord& known : sorts_) {
    if (known.kind == kind && known.parameters == parameters) return Sort(&known);
  }
  std::vector<std::string> words;
  words.reserve(parameters.sorts.size() + parameters.sizes.size());
  for (Sort sort : parameters.sorts) words.push_back(sort.name());
  for (const std::uint32_t size : parameters.sizes) words.push_back(std::to_string(size));
  std::string name =
      fmt::format("{}[{}]", kind == SortKind::Bits ? "Bits" : "Array", fmt::join(words, ", "));
  const auto id = static_cast<std::uint32_t>(builtin_sorts + sorts_.size());
  sorts_.push_back({id, kind, std::move(name), {}, std::move(parameters)});
  return Sort(&sorts_.back());
}

Symbol TermStore::declare(Role role, std::string name, Sort sort, std::vector<Sort> parameters) {
  const auto id = static_cast<std::uint32_t>(symbols_.size());
  symbols_.push_back({id, role, std::move(name), sort, std::move(parameters)});
  return Symbol(&symbols_.back());
}

Term TermStore::numeral(const Number& value, Sort sort) {
  const bool whole = sort.is_int() || (sort.is_bits() && value >= 0 && value < bit_patterns(sort));
  require(sort.is_real() || (whole && value.is_integer()), Kind::Numeral);
  TermNode node = node_of(Kind::Numeral, sort);
  node.number = &value;
  return intern(node);
}

Term TermStore::element(Sort sort, std::size_t index) {
  require(sort.is_enumeration() || sort.is_uninterpreted(), Kind::Element);
  TermNode node = node_of(Kind::Element, sort);
  node.index = static_cast<std::uint32_t>(index);
  return intern(node);
}

Term TermStore::leaf(Symbol symbol) {
  require(symbol.role() != Role::Function, Kind::Constant);
  const Kind kind = symbol.role() == Role::Variable ? Kind::Variable
                    : symbol.role() == Role::Bound  ? Kind::Bound
                                                    : Kind::Constant;
  TermNode node = node_of(kind, symbol.sort());
  node.symbol = symbol;
  return intern(node);
}

Term TermStore::stepped(Symbol variable, std::size_t state) {
  require(state <= std::numeric_limits<std::uint32_t>::max(), Kind::Stepped);
  TermNode node = node_of(Kind::Stepped, variable.sort());
  node.symbol = variable;
  node.index = static_cast<std::uint32_t>(state);
  return intern(node);
}

Term TermStore::apply(Symbol function, std::span<const Term> arguments) {
  require(function.role() == Role::Function && !arguments.empty() &&
              std::ranges::equal(arguments, function.parameters(), {}, &Term::sort),
          Kind::Apply);
  TermNode node = node_of(Kind::Apply, function.sort(), arguments);
  node.symbol = function;
  return intern(node);
}

Term TermStore::make(Kind kind, std::span<const Term> children) {
  return intern(node_of(kind, sort_of(kind, children), children));
}

Term TermStore::indexed(Kind kind, Sort sort, Term operand, std::uint32_t lowest_bit) {
  require(can_index(kind, sort, operand.sort(), lowest_bit), kind);
  TermNode node = node_of(kind, sort, {&operand, 1});
  node.index = lowest_bit;
  return intern(node);
}

Term TermStore::rebuild(Term term, std::span<const Term> children) {
  if (std::ranges::equal(children, term.children())) return term;
  if (info(term.kind()).indexed)
    return indexed(term.kind(), term.sort(), children[0], term.node_->index);
  return term.is(Kind::Apply) ? apply(term.symbol(), children) : make(term.kind(), children);
}

Term TermStore::intern(TermNode node) {
  if (std::size_t{count_} * 3 > slots_.size() * 2) grow();
  const std::uint64_t hash = hash_of(node);
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].node; at = (at + 1) & mask) {
    if (slots_[at].hash == hash && same(*slots_[at].node, node)) return Term(slots_[at].node);
  }
  slots_[at] = {hash, keep(node)};
  return Term(slots_[at].node);
}

/// Copies a node, and what it borrows from the caller, into the store.
const TermNode* TermStore::keep(TermNode node) {
  if (count_ == std::numeric_limits<std::uint32_t>::max()) throw std::bad_alloc();
  std::pmr::polymorphic_allocator<> allocator(&arena_);
  node.id = count_++;
  node.traits = own_traits(node.kind);
  if (node.kind == Kind::Numeral) {
    node.number = &numbers_.emplace_back(*node.number);
  } else if (node.arity > 0) {
    const std::span<const Term> children = Term(&node).children();
    for (Term child : children) node.traits |= child.node_->traits;
    Term* copy = allocator.allocate_object<Term>(children.size());
    std::uninitialized_copy(children.begin(), children.end(), copy);
    node.children = copy;
  }
  return allocator.new_object<TermNode>(node);
}

void TermStore::grow() {
  std::vector<Slot> larger(slots_.size() * 2);
  const std::size_t mask = larger.size() - 1;
  for (const Slot& slot : slots_) {
    if (!slot.node) continue;
    std::size_t at = slot.hash & mask;
    while (larger[at].node) at = (at + 1) & mask;
    larger[at] = slot;
  }
  slots_ = std::move(larger);
}

}  // namespace ltlrace
