// The formula for each outside solver of a race, in the format that the solver takes.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "portfolio/race/member.h"

namespace ltlrace::portfolio {

/// Holds the translations, and so must outlive the race.
class OutsideInputs {
 public:
  /// `original` is the query's text as it is, and `format` the name of its format: empty for
  /// SMT-LIB that we do not read.
  OutsideInputs(SolverInput original, std::string format)
      : original_(std::move(original)), format_(std::move(format)) {}
  OutsideInputs(const OutsideInputs&) = delete;
  OutsideInputs& operator=(const OutsideInputs&) = delete;

  /// Fills `setup.inputs`, off the clock. It removes the members that cannot be given the formula,
  /// and returns a sentence on each. Throws InputError if a translation breaks down.
  std::vector<std::string> prepare(const Query& query, Plan& members, Setup& setup);

 private:
  std::string prepare_format(const std::string& format, const Query& query, Setup& setup);

  SolverInput original_;
  std::string format_;
  std::deque<std::string> translations_;
};

}  // namespace ltlrace::portfolio
