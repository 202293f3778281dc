#include "engine/smt/piped/piped_model.h"

#include <algorithm>

#include "engine/error.h"
#include "engine/logic/simplify.h"
#include "engine/smt/piped/model_terms.h"

namespace ltlrace {
namespace {

constexpr std::size_t least_batch = 16;
constexpr std::size_t greatest_batch = 4096;
/// In a function's definition, which the solver cannot be asked about, so many are taken as
/// rounded.
constexpr std::size_t rounded_places = 6;

Term closed(Term value) {
  if (value && closed_value(value)) return value;
  throw Unsupported("the solver's model has a value that is irrational or open");
}

/// The most digits after a decimal point in a response, where `.0` counts as none.
std::size_t decimal_places(std::string_view text) {
  std::size_t most = 0;
  for (std::size_t point = 0; (point = text.find('.', point)) != std::string_view::npos;) {
    const std::string_view rest = text.substr(++point);
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    if (digits != "0") most = std::max(most, digits.size());
  }
  return most;
}

/// Such an array may speak of other functions of the model, and of all of a sort's elements.
bool has_function(std::string_view value) {
  return value.find("lambda") != std::string_view::npos ||
         value.find("as-array") != std::string_view::npos;
}

}  // namespace

Value PipedModel::value(Term root) {
  const auto done = [&](Term term) {
    if (values_.contains(term)) return true;
    if (term.size() > 0 && !term.is(Kind::Next)) return false;
    values_.emplace(term, is_free_constant(term) ? leaf_value(term) : term);
    return true;
  };
  post_order(root, done, [&](Term term) {
    std::vector<Term> operands;
    for (Term child : term.children()) operands.push_back(values_.at(child));
    values_.emplace(term, term.is(Kind::Apply) ? applied_value(term, std::move(operands))
                                               : computed_value(term, operands));
  });
  return closed_value(closed(values_.at(root))).value();
}

/// Folding neither compares arrays, nor tells all of their indices apart.
Term PipedModel::computed_value(Term term, std::span<const Term> operands) {
  if (!term[0].sort().is_array()) return refold(store_, term, operands);
  std::vector<Value> values;
  for (Term operand : operands) {
    const std::optional<Value> value = closed_value(operand);
    if (!value) return refold(store_, term, operands);
    values.push_back(*value);
  }
  const auto size = [&](Sort sort) { return domain_size(sort, true); };
  return value_term(store_, compute_on_arrays(term, values, size), term.sort());
}

void PipedModel::define(Symbol function, Interpretation& interpretation) {
  if (!declarations_.knows(function)) return;
  load();
  const std::vector<Term> parameters = fresh_parameters(store_, function);
  const Term body = reader_.definition(Declarations::name(function), parameters, function.sort());
  interpretation.otherwise = body;
  if (body && body.has(Trait::Bound)) interpretation.parameters = parameters;
}

std::size_t PipedModel::domain_size(Sort sort, bool whole) {
  if (whole && declarations_.spare_constant(sort)) load();
  return std::max<std::size_t>(reader_.elements(sort), 1);
}

/// Whoever wants one value mostly wants many, so each request takes along more than the last.
Term PipedModel::leaf_value(Term leaf) {
  if (!declarations_.knows(leaf)) return default_value(leaf.sort());
  if (!responses_.contains(leaf)) {
    const std::vector<Term>& leaves = declarations_.leaves();
    const std::size_t size = std::clamp(leaves_fetched_, least_batch, greatest_batch);
    std::vector<Term> batch{leaf};
    for (; leaves_fetched_ < leaves.size() && batch.size() < size; ++leaves_fetched_) {
      const Term other = leaves[leaves_fetched_];
      // An element that nobody asks for would enlarge the witness.
      if (other.sort().mentions(SortKind::Uninterpreted)) continue;
      if (other != leaf && !responses_.contains(other)) batch.push_back(other);
    }
    fetch(batch);
  }
  return fetched(leaf);
}

Term PipedModel::applied_value(Term application, std::vector<Term> arguments) {
  const Symbol function = application.symbol();
  if (!declarations_.knows(function)) return default_value(function.sort());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!closed(arguments[i]).is(Kind::Element)) continue;
    // An element may have been seen only inside an array.
    if (!representatives_.contains(arguments[i]) && !declarations_.knows_all_of(application[i]))
      throw Unsupported("the solver cannot be asked about an element of its model");
    arguments[i] = representatives_.try_emplace(arguments[i], application[i]).first->second;
  }
  return fetched(store_.apply(function, arguments));
}

Term PipedModel::default_value(Sort sort) {
  const Term spare = declarations_.spare_constant(sort);
  return spare ? fetched(spare) : value_term(store_, 0, sort);
}

Term PipedModel::fetched(Term query) {
  if (!responses_.contains(query)) fetch({query});
  return closed(responses_.at(query));
}

void PipedModel::fetch(const std::vector<Term>& queries) {
  std::string command = "(get-value (";
  for (Term query : queries) command += Declarations::write_declared(query) + " ";
  command.back() = ')';
  command += ")";
  const Response pairs = session_.ask(command);
  const auto is_pair = [](const SExpression& item) { return item.size() == 2; };
  if (pairs->size() != queries.size() || !std::ranges::all_of(pairs->items, is_pair)) {
    session_.reject(command, *pairs);
  }
  std::vector<Term> decimals;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const SExpression& pair = (*pairs)[i];
    // A solver may rewrite an application that it repeats, but not a constant.
    if (!queries[i].is(Kind::Apply) && pair[0].text != Declarations::write_declared(queries[i])) {
      session_.reject(command, *pairs);
    }
    Term& value = responses_[queries[i]];
    if (queries[i].sort().is_array() && decimal_places(pair[1].text) >= rounded_places) continue;
    try {
      if (has_function(pair[1].text)) load();
      value = reader_.value(pair[1], queries[i].sort());
    } catch (const Unsupported&) {
      continue;  // It matters only if this value is wanted.
    }
    if (value.is(Kind::Element)) representatives_.try_emplace(value, queries[i]);
    if (value.sort().is_real() && decimal_places(pair[1].text) > 0) decimals.push_back(queries[i]);
  }
  if (!decimals.empty()) drop_rounded(decimals);
}

/// Yices prints an algebraic number as a rounded decimal. So the solver is asked whether each
/// decimal is the value itself.
void PipedModel::drop_rounded(const std::vector<Term>& queries) {
  std::string command = "(get-value (";
  for (Term query : queries) {
    command += "(= " + Declarations::write_declared(query) + " " +
               Declarations::write_declared(responses_.at(query)) + ")";
  }
  const Response truths = session_.try_asking(command + "))");
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const bool exact = truths->size() == queries.size() && (*truths)[i].size() == 2 &&
                       (*truths)[i][1].is_symbol("true");
    if (!exact) responses_[queries[i]] = {};
  }
}

void PipedModel::load() {
  if (reader_.is_loaded()) return;
  const Response model = session_.ask("(get-model)");
  if (!model->is_list()) session_.reject("(get-model)", *model);
  if (decimal_places(model->text) >= rounded_places) {
    throw Unsupported("the solver's model has a decimal that may be rounded");
  }
  reader_.load(*model);
}

}  // namespace ltlrace
