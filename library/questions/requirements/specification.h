// A file as a list of requirements, with the formulas that ask about each.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "library/questions/requirements/requirements.h"

namespace ltlrace::requirements {

struct Requirement {
  std::string name;
  std::string text;
  Term formula;
  /// It holds for some values of its helpers if and only if `formula` holds for none.
  Term violation;
  /// That its trigger occurs. Null if it has none.
  Term triggered;
};

struct Specification {
  /// Its problem has the symbols of all these formulas.
  Input input;
  std::vector<Term> assumptions = {};
  std::vector<Requirement> requirements = {};
  /// Each with the proposition that says that it occurs.
  std::vector<std::pair<std::string, Term>> activities = {};
  /// Writes a model as a log, if one can hold it. Empty if the log has a column for each symbol.
  std::function<std::optional<Trace>(const Witness&, TraceFormat)> write_log = {};
};

/// Throws InputError, also for a format that has no requirements.
Specification read_specification(std::string_view bytes, const ReadOptions& options);

/// Of a Declare model.
Specification read_declare_specification(std::string_view bytes, const ReadOptions& options);

/// For `G(a -> b)` it is `F a`. Null for a formula that asks for something in any case.
Term trigger_of(TermStore& store, Term formula);

/// The model as a text that `check` accepts for the file.
Trace write_trace(Specification& specification, const Witness& model, TraceFormat format);

}  // namespace ltlrace::requirements
