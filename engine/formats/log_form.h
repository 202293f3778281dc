// How a recorded log gives the symbols of a model, where that is not by one full column each.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/logic/term.h"
#include "engine/logic/value.h"

namespace ltlrace {

struct ColumnForm {
  /// If there are any, the log has no such column: the variable holds when one of these does.
  std::vector<Symbol> any_of = {};
  /// A cell holds any text, whose value is its position in `LogForm::texts`, or a later one.
  bool is_text = false;
  /// What the log calls the values of its enumeration, besides their own names.
  std::vector<std::string> spellings = {};

  /// Only the states in which one of these propositions holds have a value. In the others the
  /// variable is free: any value of which `domain` holds will do, such as `filler`.
  std::optional<std::vector<Symbol>> carriers = {};
  Term domain = {};
  Value filler = {};
};

struct LogForm {
  std::map<Symbol, ColumnForm> columns;
  /// The texts that the model names, and the constant that stands for each. These need no column.
  std::vector<std::string> texts;
  std::vector<Symbol> text_constants;
};

}  // namespace ltlrace
