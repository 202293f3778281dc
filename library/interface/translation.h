// Between the installed interface, ltlrace::v1, and the components, which are free to change.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/formats/input.h"
#include "ltlrace/error.h"
#include "ltlrace/formula.h"
#include "ltlrace/results.h"
#include "results/file/error.h"
#include "results/file/record.h"
#include "support/error.h"

namespace ltlrace::library {

/// Calls `action`, and throws the interface's Error in place of the components' own.
template <typename Action>
auto translating_errors(Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw v1::Error(error.what());
  } catch (const results::Error& error) {
    throw v1::Error(error.what());
  }
}

std::optional<Sort> to_internal(std::optional<v1::Sort> sort);
/// It reads no file, and so leaves a domain as it is given.
ReadOptions to_internal(const v1::ParseOptions& options);
/// With the text of the domain, if the source needs one. Throws InputError.
ReadOptions reading_of(const v1::Source& source);

v1::Verdict to_public(Verdict verdict);
v1::Sort to_default_sort(Sort sort);
v1::Value to_public(const Value& value, Sort sort);
v1::Run to_public(const results::Record& record);

/// What parsing tells about a source.
struct FormulaFacts {
  std::string format;
  v1::Sort default_sort = v1::Sort::Int;
  std::optional<v1::Verdict> expected = {};
  std::vector<std::string> warnings = {};
  std::vector<v1::Symbol> symbols = {};
  /// As in ReadOptions.
  std::string domain = {};
  std::optional<std::string> domain_text = {};
};

/// Parses it in the calling thread. Throws InputError.
FormulaFacts facts_of(const v1::Source& source);

}  // namespace ltlrace::library
