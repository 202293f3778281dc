// A numeral can be a bit-vector of any width, and `[else 0]` an array of any sort, so their sorts
// come from what stands round them. Unification over all nodes finds those sorts, and those of
// undeclared names. Where two sorts clash, each stays as it is, and the checks that follow say so.
#include <fmt/format.h>

#include <algorithm>

#include "engine/syntax/semantics/passes.h"
#include "engine/syntax/semantics/shapes.h"
#include "engine/syntax/semantics/theory_terms.h"

namespace ltlrace::syntax {
namespace {

/// Type variables. Each is open, a shape, or an array of two others.
class SortVariables {
 public:
  using Id = std::uint32_t;

  Id open() { return add({}); }
  Id array(Id index, Id element) { return add({.index = index, .element = element}); }

  // NOLINTNEXTLINE(misc-no-recursion): arrays nest at most `max_array_depth` deep.
  Id known(Sort sort) {
    sort = shape_of(sort);
    if (const auto found = known_.find(sort); found != known_.end()) return found->second;
    const Id id = sort.is_array() ? array(known(sort.index()), known(sort.element())) : open();
    variables_[id].shape = sort;
    return known_[sort] = id;
  }

  std::optional<Shape> shape(Id id) { return variables_[root(id)].shape; }
  bool is_array(Id id) { return variables_[root(id)].index != no_cell; }
  Id index(Id id) { return variables_[root(id)].index; }
  Id element(Id id) { return variables_[root(id)].element; }

  void unify(Id first, Id second) {
    for (pairs_.emplace_back(first, second); !pairs_.empty();) {
      Id a = root(pairs_.back().first);
      Id b = root(pairs_.back().second);
      pairs_.pop_back();
      if (shape(a) || (is_array(a) && !is_array(b))) std::swap(a, b);
      // Now `b` says at least as much as `a`, unless they clash.
      if (a == b || shape(a) || (is_array(a) && !is_array(b))) continue;
      if (is_array(a)) {
        pairs_.emplace_back(index(a), index(b));
        pairs_.emplace_back(element(a), element(b));
      }
      variables_[a].parent = b;
    }
  }

 private:
  struct Variable {
    Id parent = 0;
    Id index = no_cell;
    Id element = no_cell;
    std::optional<Shape> shape = {};
  };

  Id add(Variable variable) {
    variable.parent = static_cast<Id>(variables_.size());
    variables_.push_back(variable);
    return variable.parent;
  }

  Id root(Id id) {
    while (variables_[id].parent != id)
      id = variables_[id].parent = variables_[variables_[id].parent].parent;
    return id;
  }

  std::vector<Variable> variables_;
  std::map<Sort, Id> known_;
  std::vector<std::pair<Id, Id>> pairs_;
};

class TheoryInference {
 public:
  TheoryInference(const Source& source, Syntax& syntax) : source_(source), syntax_(syntax) {
    for (const Entity& entity : syntax.entities) {
      names_.push_back(entity.declared              ? sorts_.known(entity.sort)
                       : entity.role == Role::Bound ? number()
                                                    : sorts_.open());
    }
  }

  void run(Sort result) {
    std::vector<Operand> stack;
    Slots<Operand> slots;
    std::vector<Id> of_nodes;
    for (const Node& node : syntax_.nodes) {
      if (!slots.follow(node, stack)) {
        const std::span<const Operand> operands = std::span(stack).last(node.arity);
        const Operand operand = visit(node, operands);
        of_nodes.push_back(node.kind == Kind::Select ? operands[0].sort : operand.sort);
        stack.resize(stack.size() - node.arity);
        stack.push_back(operand);
      } else if (node.link == Link::Load && stack.back().literal) {
        of_nodes.push_back(stack.back().sort = sorts_.open());
      } else {
        of_nodes.push_back(number());
      }
    }
    sorts_.unify(stack.back().sort, sorts_.known(result));
    settle_widths();
    for (std::size_t i = 0; i < names_.size(); ++i) settle(syntax_.entities[i], names_[i]);
    syntax_.node_sorts.clear();
    for (std::size_t i = 0; i < of_nodes.size(); ++i)
      syntax_.node_sorts.push_back(resolve(of_nodes[i], syntax_.nodes[i].begin));
  }

 private:
  using Id = SortVariables::Id;

  struct Operand {
    Id sort = 0;
    /// Made of whole numerals alone, so each use of a define that stands for it has its own sort.
    bool literal = false;
    const Node* numeral = nullptr;
  };
  /// A call whose width follows from those of its operands.
  struct Widening {
    const BitOperator* about;
    std::vector<Number> indices;
    std::vector<Id> operands;
    Id result;
  };

  Id number() { return sorts_.known(Sort::integer()); }
  Id truth() { return sorts_.known(Sort::boolean()); }

  Operand alike(std::span<const Operand> operands) {
    for (const Operand& operand : operands) sorts_.unify(operands[0].sort, operand.sort);
    return {operands[0].sort, std::ranges::all_of(operands, &Operand::literal)};
  }

  Operand all_of_sort(std::span<const Operand> operands, Id sort) {
    for (const Operand& operand : operands) sorts_.unify(operand.sort, sort);
    return {sort};
  }

  Operand visit(const Node& node, std::span<const Operand> operands) {
    switch (category(node.kind)) {
      case Category::Leaf:
        if (node.kind == Kind::Variable) return {names_[node.index]};
        if (node.kind != Kind::Numeral) return {truth()};
        return node.real ? Operand{number()} : Operand{sorts_.open(), true, &node};
      case Category::Application: return {visit_call(node, operands)};
      case Category::Shift: return alike(operands);
      case Category::Arithmetic:
        return wraps(node.kind) ? alike(operands) : all_of_sort(operands, number());
      case Category::Bits: unexpected_operator(node.kind);
      case Category::Array: return {visit_array_operator(node, operands)};
      case Category::Choice:
        all_of_sort(operands.first(1), truth());
        return alike(operands.last(2));
      case Category::Comparison: alike(operands); return {truth()};
      case Category::Quantifier: return all_of_sort(operands.last(1), truth());
      case Category::Connective:
      case Category::Future:
      case Category::Past: break;
    }
    return all_of_sort(operands, truth());
  }

  Id visit_array_operator(const Node& node, std::span<const Operand> operands) {
    const Id index = sorts_.open();
    const Id element = sorts_.open();
    const Id table = sorts_.array(index, element);
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const bool whole = i == 0 && node.kind != Kind::ConstArray;
      sorts_.unify(operands[i].sort, whole ? table : is_index(node, i) ? index : element);
    }
    return node.kind == Kind::Select ? element : table;
  }

  Id visit_call(const Node& node, std::span<const Operand> arguments) {
    const Entity& callee = syntax_.entities[node.index];
    if (callee.annotation) return all_of_sort(arguments, sorts_.known(callee.sort)).sort;
    if (callee.bit_operator) return visit_bit_call(*callee.bit_operator, arguments);
    std::vector<Id>& parameters = parameters_[node.index];
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (i == parameters.size()) {
        const bool declared = i < callee.parameters.size();
        parameters.push_back(declared ? sorts_.known(callee.parameters[i]) : sorts_.open());
      }
      sorts_.unify(arguments[i].sort, parameters[i]);
    }
    return names_[node.index];
  }

  Id visit_bit_call(const BitOperator& about, std::span<const Operand> arguments) {
    Widening call = {&about, {}, {}, sorts_.open()};
    if (arguments.size() <= about.indices) return call.result;
    for (const Operand& index : arguments.first(about.indices)) {
      if (index.numeral == nullptr) return call.result;
      call.indices.push_back(syntax_.numerals[index.numeral->index]);
    }
    const std::span<const Operand> operands = arguments.subspan(about.indices);
    const bool keeps_width = about.indices == 0 || about.name.starts_with("rotate");
    if (takes_integer(about)) {
      all_of_sort(operands, number());
    } else if (about.name != "concat" && keeps_width) {
      return visit_one_width(call, operands);
    }
    for (const Operand& operand : operands) {
      if (!takes_integer(about)) take_written_width(operand);
      call.operands.push_back(operand.sort);
    }
    if (!try_to_widen(call)) waiting_.push_back(call);
    return call.result;
  }

  /// The sort of the result is that of the operands, or else the same for every width.
  Id visit_one_width(const Widening& call, std::span<const Operand> operands) {
    const Id common = alike(operands).sort;
    for (const Operand& operand : operands) {
      if (operand.numeral) numerals_of_bits_.push_back(operand);
    }
    const Sort sample = syntax_.store->bits(2);
    const std::optional<Sort> sort = sort_of(call, std::vector(operands.size(), sample));
    return !sort || sort == sample ? common : sorts_.known(*sort);
  }

  std::optional<Sort> sort_of(const Widening& call, std::span<const Sort> operands) const {
    try {
      return result_sort(*syntax_.store, *call.about, call.indices, operands);
    } catch (const OperandError&) {
      return std::nullopt;  // The checks meet it again, and report it.
    }
  }

  void take_written_width(const Operand& operand) {
    if (operand.numeral == nullptr) return;
    const auto found = syntax_.written_widths.find(operand.numeral->index);
    if (found != syntax_.written_widths.end())
      sorts_.unify(operand.sort, sorts_.known(syntax_.store->bits(found->second)));
  }

  bool try_to_widen(const Widening& call) {
    std::vector<Sort> operands;
    for (const Id operand : call.operands) {
      const std::optional<Shape> shape = sorts_.shape(operand);
      if (!shape || !(shape->is_bits() || shape->is_int())) return false;
      operands.push_back(*shape);
    }
    if (const auto sort = sort_of(call, operands)) sorts_.unify(call.result, sorts_.known(*sort));
    return true;
  }

  /// A few rounds keep the time linear. A name whose width takes more must be declared.
  void settle_widths() {
    constexpr int rounds = 8;
    for (int round = 0; round < 2 * rounds; ++round) {
      if (round == rounds) {
        for (const Operand& numeral : numerals_of_bits_) take_written_width(numeral);
      }
      std::erase_if(waiting_, [&](const Widening& call) { return try_to_widen(call); });
    }
  }

  void settle(Entity& entity, Id id) {
    if (entity.declared || entity.unused) return;
    const Sort sort = resolve(id, entity.offset);
    entity.inferred = sort.is_bits() || sort.is_array();
    if (entity.inferred) entity.sort = sort;
  }

  /// A number, and whatever is still open, has the default sort.
  Sort resolve(Id id, Offset at) {
    const auto scalar = [&](Id one) {
      const Shape shape = sorts_.shape(one).value_or(Sort::integer());
      return shape.is_int() ? syntax_.default_sort : shape;
    };
    std::vector<Sort> indices;
    for (; !sorts_.shape(id) && sorts_.is_array(id) && indices.size() <= max_array_depth;
         id = sorts_.element(id)) {
      if (sorts_.is_array(sorts_.index(id)))
        source_.fail(at, "this array has an array as an index, which none can");
      indices.push_back(scalar(sorts_.index(id)));
    }
    Sort sort = scalar(id);
    if (indices.size() + sort.array_depth() > max_array_depth) {
      source_.fail(at, fmt::format("this array would hold itself, or nest more than {} deep",
                                   max_array_depth));
    }
    for (; !indices.empty(); indices.pop_back()) sort = syntax_.store->array(indices.back(), sort);
    return sort;
  }

  const Source& source_;
  Syntax& syntax_;
  SortVariables sorts_;
  std::vector<Id> names_;  // By entity.
  std::map<std::uint32_t, std::vector<Id>> parameters_;
  std::vector<Widening> waiting_;
  std::vector<Operand> numerals_of_bits_;
};

}  // namespace

void infer_theory_sorts(const Source& source, Syntax& syntax, Sort result) {
  TheoryInference(source, syntax).run(result);
}

}  // namespace ltlrace::syntax
