// How `solve` prints its answer: a start, then the model as its worker writes it, then an end.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ltlrace/decide.h"

namespace ltlrace::cli {

/// What the command line asked for.
struct AnswerForm {
  bool json = false;
  bool validity = false;
  /// Whether to say where the time went.
  bool stats = false;
  v1::ParseOptions reading = {};
  std::optional<std::string> certificate_path = {};
  /// Where a plan goes, if not to the output.
  std::optional<std::string> plan_path = {};
};

void print_start(const v1::Decision& decision, const AnswerForm& form);
/// Returns whether the output still works.
bool print_model_text(std::string_view block);
void print_end(const v1::Decision& decision, const AnswerForm& form, bool had_model);

}  // namespace ltlrace::cli
