#include "engine/smt/linked/z3_arrays.h"

#include <set>
#include <unordered_set>
#include <vector>

#include "engine/smt/models.h"

namespace ltlrace {
namespace {

bool has_operator(const z3::expr& expr, Z3_decl_kind kind) {
  return expr.is_app() && expr.decl().decl_kind() == kind;
}

/// Those of this sort in an expression, and in the model's definitions of the functions in it.
std::set<Number> numerals_in(const z3::model& model, const z3::expr& root, const z3::sort& sort) {
  std::set<Number> found;
  std::unordered_set<unsigned> seen;
  for (std::vector<z3::expr> stack{root}; !stack.empty();) {
    const z3::expr top = stack.back();
    stack.pop_back();
    if (!seen.insert(top.id()).second) continue;
    if (top.is_quantifier()) stack.push_back(top.body());
    if (!top.is_app()) continue;
    if (top.is_numeral() && z3::eq(top.get_sort(), sort))
      found.insert(Number::parse(Z3_get_numeral_string(top.ctx(), top)).value());
    for (unsigned i = 0; i < top.num_args(); ++i) stack.push_back(top.arg(i));
    const z3::func_decl function =
        Z3_is_as_array(top.ctx(), top)
            ? z3::func_decl(top.ctx(), Z3_get_as_array_func_decl(top.ctx(), top))
            : top.decl();
    if (function.arity() == 0 || !model.has_interp(function)) continue;
    const z3::func_interp table = model.get_func_interp(function);
    if (static_cast<Z3_ast>(table.else_value())) stack.push_back(table.else_value());
    for (unsigned row = 0; row < table.num_entries(); ++row) {
      for (unsigned i = 0; i < function.arity(); ++i) stack.push_back(table.entry(row).arg(i));
    }
  }
  return found;
}

/// Where to read an array that a formula defines. The last gives the default.
z3::expr_vector z3_samples(const z3::model& model, const z3::expr& array, Sort sort) {
  z3::context& context = array.ctx();
  const z3::sort domain = array.get_sort().array_domain();
  if (sort.is_uninterpreted()) {
    z3::expr_vector universe = z3_universe(model, domain);
    if (universe.empty()) universe.push_back(model.eval(context.constant("any", domain), true));
    return universe;
  }
  z3::expr_vector indices(context);
  for (const Number& index : sample_indices(numerals_in(model, array, domain), sort)) {
    indices.push_back(sort.is_bool()
                          ? context.bool_val(index == 1)
                          : z3::expr(context, Z3_mk_numeral(context, index.str().c_str(), domain)));
  }
  return indices;
}

/// Z3 may define an array by whether two others are equal, which it then cannot evaluate. It gives
/// equal arrays one definition, so those are taken to differ.
z3::expr entry_at(const z3::model& model, const z3::expr& array, const z3::expr& index) {
  z3::expr entry = model.eval(z3::select(array, index), true);
  z3::expr_vector equations(array.ctx());
  z3::expr_vector truths(array.ctx());
  std::unordered_set<unsigned> seen;
  for (std::vector<z3::expr> stack{entry}; !stack.empty();) {
    const z3::expr top = stack.back();
    stack.pop_back();
    if (!top.is_app() || !seen.insert(top.id()).second) continue;
    if (top.is_eq() && top.arg(0).is_array()) {
      equations.push_back(top);
      truths.push_back(array.ctx().bool_val(false));
    }
    for (unsigned i = 0; i < top.num_args(); ++i) stack.push_back(top.arg(i));
  }
  return equations.empty() ? entry : model.eval(entry.substitute(equations, truths), true);
}

}  // namespace

z3::expr_vector z3_universe(const z3::model& model, const z3::sort& sort) {
  z3::context& context = sort.ctx();
  for (unsigned i = 0; i < Z3_model_get_num_sorts(context, model); ++i) {
    if (Z3_is_eq_sort(context, Z3_model_get_sort(context, model, i), sort))
      return {context, Z3_model_get_sort_universe(context, model, sort)};
  }
  return {context};
}

Value z3_array_value(const z3::model& model, z3::expr array, Sort sort,
                     const std::function<Value(const z3::expr&, Sort)>& read) {
  Value::Entries entries;  // The outermost write to an index comes first, and stays.
  for (; has_operator(array, Z3_OP_STORE); array = array.arg(0)) {
    Value index = read(array.arg(1), sort.index());
    entries.emplace(std::move(index), read(array.arg(2), sort.element()));
  }
  if (has_operator(array, Z3_OP_CONST_ARRAY))
    return Value::array(read(array.arg(0), sort.element()), std::move(entries));
  Value element;
  const z3::expr_vector indices = z3_samples(model, array, sort.index());
  for (const z3::expr& index : indices) {
    element = read(entry_at(model, array, index), sort.element());
    entries.emplace(read(index, sort.index()), element);
  }
  return Value::array(element, std::move(entries));
}

}  // namespace ltlrace
