// How `solve` prints its answer.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "portfolio/race/certify.h"
#include "portfolio/race/optimize.h"
#include "portfolio/race/shortest.h"

namespace ltlrace::cli {

struct CoreConjunct {
  std::size_t line;
  std::size_t column;
  std::string text;
  /// False if the rest were not shown to need it.
  bool needed;
  /// Of a requirement, or a constraint of a Declare model.
  std::string name;
};

struct Solution {
  /// As asked for.
  std::string config;
  portfolio::Query query;
  /// Nothing if the limits ran out before the formula was parsed.
  std::optional<Sort> default_sort;
  portfolio::Result result;
  /// Empty unless one was asked for and the formula is unsatisfiable.
  std::vector<CoreConjunct> core = {};
  /// Whether to say where the time went.
  bool stats = false;
  /// The options, as in a result file.
  std::string setup = {};
  /// Nothing unless a shortest model was asked for, and there is a model.
  std::optional<portfolio::LengthBound> length_bound = {};
  /// Nothing unless a certificate was asked for, and the formula is unsatisfiable.
  std::optional<portfolio::Certification> certification = {};
  /// Where one goes, if it was asked for.
  std::optional<std::string> certificate_path = {};
  /// The property is valid because the file has no model.
  bool vacuous = false;
  /// Nothing unless the best plan was asked for, and there is a plan.
  std::optional<portfolio::Optimality> optimality = {};
  /// Where a plan goes, if not to the output.
  std::optional<std::string> plan_path = {};
};

// Each passes the model on as its worker writes it, until `stop` is requested. It returns why the
// model was cut short, or nothing.

std::string print_readable(const Solution& solution, const portfolio::Stop* stop);
std::string print_json(const Solution& solution, const portfolio::Stop* stop);

}  // namespace ltlrace::cli
