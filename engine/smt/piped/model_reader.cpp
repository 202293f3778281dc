#include "engine/smt/piped/model_reader.h"

#include <algorithm>

#include "engine/logic/simplify.h"
#include "engine/smt/piped/model_terms.h"

namespace ltlrace {
namespace {

bool is_named(const SExpression& text, std::size_t size) {
  return text.size() == size && text[0].is_symbol();
}

bool is_let(const SExpression& text) {
  return text.starts_with("let") && text.size() == 3 && text[1].is_list() &&
         std::ranges::all_of(text[1].items,
                             [](const SExpression& one) { return is_named(one, 2); });
}

bool is_lambda(const SExpression& text) {
  return text.starts_with("lambda") && text.size() == 3 && text[1].size() == 1 &&
         is_named(text[1][0], 2);
}

}  // namespace

Term ModelReader::value(const SExpression& text, Sort sort) {
  const bool is_element = sort.kind() == SortKind::Uninterpreted && text.is_symbol();
  Bindings none;
  for (Definition* helper : helpers_in(text)) read_with_helpers(*helper);
  const Term read = as_sort(store_, is_element ? element(text.text, sort) : term(text, none), sort);
  if (!read || !closed_value(read)) not_understood(text);
  return read;
}

void ModelReader::load(const SExpression& model) {
  // cvc5 lists a sort's elements in comments, which now become entries.
  std::string text(model.text);
  constexpr std::string_view listed = "; rep:";
  for (std::size_t at = 0; (at = text.find(listed, at)) != std::string::npos;) {
    text.replace(at, listed.size(), listed.size(), ' ');
  }
  try {
    model_.emplace(std::move(text));
  } catch (const SExpressionError&) {
    not_understood(model);
  }
  for (const SExpression& entry : (*model_)->items) {
    if (entry.starts_with("define-fun") && entry.size() == 5) {
      definitions_.try_emplace(entry[1].text, Definition{entry});
    } else if (entry.starts_with("declare-fun") && entry.size() == 4 && entry[2].size() == 0) {
      if (sorts_.contains(entry[3].text)) element(entry[1].text, sort_of(entry[3]));
    } else if (entry.starts_with("as") || (entry.is_symbol() && !entry.is_symbol("model"))) {
      atom(entry, {});
    }
  }
}

Term ModelReader::definition(std::string_view name, std::span<const Term> parameters, Sort result) {
  const auto found = definitions_.find(name);
  if (found == definitions_.end()) return {};
  read_with_helpers(found->second);
  const Term body = as_sort(store_, call(found->second, parameters), result);
  if (!body) not_understood(found->second.text);
  return body;
}

std::size_t ModelReader::elements(Sort sort) const {
  return sizes_.contains(sort) ? sizes_.at(sort) : 0;
}

Sort ModelReader::sort_of(const SExpression& text) const {
  std::vector<Sort> indices;
  const SExpression* inner = &text;
  for (; inner->starts_with("Array") && inner->size() == 3; inner = &(*inner)[2])
    indices.push_back(plain_sort_of((*inner)[1]));
  Sort sort = plain_sort_of(*inner);
  if (indices.size() > max_array_depth) not_understood(text);
  for (; !indices.empty(); indices.pop_back()) sort = store_.array(indices.back(), sort);
  return sort;
}

Sort ModelReader::plain_sort_of(const SExpression& text) const {
  if (text.size() == 3 && text.starts_with("_") && text[1].is_symbol("BitVec"))
    return read_model_width(store_, text[2]);
  for (const Sort sort : {Sort::boolean(), Sort::integer(), Sort::real()}) {
    if (text.is_symbol(sort.name())) return sort;
  }
  const auto found = sorts_.find(text.text);
  if (found == sorts_.end()) not_understood(text);
  return found->second;
}

Term ModelReader::element(std::string_view name, Sort sort) {
  Term& known = elements_[std::string(name)];
  if (!known) known = store_.element(sort, sizes_[sort]++);
  return known;
}

/// Z3 defines a function through helpers, which may come in any order.
void ModelReader::read_with_helpers(Definition& wanted) {
  std::vector<Definition*> stack{&wanted};
  while (!stack.empty()) {
    Definition& top = *stack.back();
    if (top.body || std::exchange(top.opened, true)) {
      // In a cycle a helper is still unread, and `call` refuses it.
      if (!top.body) read_body(top);
      stack.pop_back();
      continue;
    }
    for (Definition* helper : helpers_in(top.text[4])) {
      if (!helper->opened) stack.push_back(helper);
    }
  }
}

std::vector<ModelReader::Definition*> ModelReader::helpers_in(const SExpression& text) {
  std::vector<Definition*> helpers;
  for (std::vector<const SExpression*> parts{&text}; !parts.empty();) {
    const SExpression& part = *parts.back();
    parts.pop_back();
    for (const SExpression& item : part.items) parts.push_back(&item);
    const auto helper = part.is_symbol() ? definitions_.find(part.text) : definitions_.end();
    if (helper != definitions_.end()) helpers.push_back(&helper->second);
  }
  return helpers;
}

void ModelReader::read_body(Definition& definition) {
  Bindings bindings;
  definition.parameters.clear();
  for (const SExpression& parameter : definition.text[2].items) {
    if (!is_named(parameter, 2)) not_understood(parameter);
    definition.parameters.push_back(store_.fresh(Role::Bound, "a", sort_of(parameter[1])));
    bindings[parameter[0].text] = {definition.parameters.back()};
  }
  definition.body =
      as_sort(store_, term(definition.text[4], bindings), sort_of(definition.text[3]));
  if (!definition.body) not_understood(definition.text);
}

Term ModelReader::term(const SExpression& root, Bindings& bindings) {
  struct Frame {
    const SExpression* text;
    bool binds;                    // It is a `let` or a `lambda`.
    std::vector<Term> parts = {};  // Its operands; or what it binds, and then its body.
  };
  std::vector<Frame> stack;
  Term result;
  const auto enter = [&](const SExpression& text) {
    if (text.size() < 2 || text.starts_with("as") || text.starts_with("_")) {
      (stack.empty() ? result : stack.back().parts.emplace_back()) = atom(text, bindings);
    } else if (is_lambda(text)) {
      stack.push_back(
          {&text, true, {store_.fresh(Role::Bound, "i", plain_sort_of(text[1][0][1]))}});
    } else {
      stack.push_back({&text, is_let(text)});
    }
  };
  for (enter(root); !stack.empty();) {
    Frame& top = stack.back();
    const SExpression& text = *top.text;
    const std::size_t done = top.parts.size();
    const std::span<const SExpression> bound = top.binds ? text[1].items : text.items.first(0);
    if (done < bound.size()) {
      enter(bound[done][1]);
    } else if (top.binds && done == bound.size()) {
      for (std::size_t i = 0; i < done; ++i) bindings[bound[i][0].text].push_back(top.parts[i]);
      enter(text[2]);
    } else if (!top.binds && done + 1 < text.size()) {
      enter(text[done + 1]);
    } else {
      for (const SExpression& binding : bound) bindings[binding[0].text].pop_back();
      const Term built = !top.binds        ? application(text, std::move(top.parts))
                         : is_lambda(text) ? array_of(text, top.parts[0], top.parts[1])
                                           : top.parts.back();
      stack.pop_back();
      (stack.empty() ? result : stack.back().parts.emplace_back()) = built;
    }
  }
  return result;
}

Term ModelReader::atom(const SExpression& text, const Bindings& bindings) {
  if (const Term numeral = read_model_numeral(store_, text)) return numeral;
  if (text.starts_with("_") && text.size() == 3 && text[1].is_symbol("as-array")) {
    const auto found = definitions_.find(text[2].text);
    if (found == definitions_.end() || !found->second.body || found->second.parameters.size() != 1)
      not_understood(text);
    return array_of(text, found->second.parameters[0], found->second.body);
  }
  if (text.starts_with("as") && text.size() == 3 && sorts_.contains(text[2].text)) {
    return element(text[1].text, sort_of(text[2]));
  }
  if (!text.is_symbol()) not_understood(text);
  if (text.text == "true" || text.text == "false") return store_.boolean(text.text == "true");
  if (const auto bound = bindings.find(text.text);
      bound != bindings.end() && !bound->second.empty()) {
    return bound->second.back();
  }
  if (const auto known = elements_.find(text.text); known != elements_.end()) return known->second;
  if (const auto defined = definitions_.find(text.text); defined != definitions_.end()) {
    return call(defined->second, {});
  }
  // An element that nothing declares has its sort in its name, as `S3_!val!0` or `@uc_S3__0` do.
  for (const auto& [name, sort] : sorts_) {
    if (text.text.find(name) != std::string_view::npos) return element(text.text, sort);
  }
  not_understood(text);
}

Term ModelReader::array_of(const SExpression& text, Term index, Term body) {
  if (index.sort().is_array() || body.sort().array_depth() >= max_array_depth) not_understood(text);
  return tabulate_lambda(store_, index, body, elements(index.sort()));
}

Term ModelReader::call(const Definition& definition, std::span<const Term> arguments) {
  if (!definition.body || arguments.size() != definition.parameters.size()) {
    not_understood(definition.text);
  }
  TermMap bound;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Term argument = as_sort(store_, arguments[i], definition.parameters[i].sort());
    if (!argument) not_understood(definition.text);
    bound.emplace(definition.parameters[i], argument);
  }
  return substitute(store_, definition.body, bound);
}

Term ModelReader::application(const SExpression& text, std::vector<Term> operands) {
  if (const auto defined = definitions_.find(text[0].text); defined != definitions_.end()) {
    return call(defined->second, operands);
  }
  const SExpression& head = text[0];
  if (head.size() != 3 || !head.starts_with("as") || !head[1].is_symbol("const"))
    return apply_model_operator(store_, text, std::move(operands));
  const Sort sort = sort_of(head[2]);
  const Term held = sort.is_array() ? as_sort(store_, operands[0], sort.element()) : Term();
  if (!held || operands.size() != 1) not_understood(text);
  return store_.indexed(Kind::ConstArray, sort, held);
}

}  // namespace ltlrace
