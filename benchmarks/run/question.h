// From the text of an instance to what its solvers are asked. All of this is done off the clock.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "benchmarks/run/run.h"
#include "portfolio/race/outside_inputs.h"

namespace ltlrace::benchmarks {

class Question {
 public:
  /// `text` must outlive it. Throws InputError if it is no formula for this run: a generator has
  /// printed none, only outside solvers could take it, or a translation breaks down.
  Question(const Run& run, std::string_view text, portfolio::Setup setup);
  Question(const Question&) = delete;
  Question& operator=(const Question&) = delete;

  const portfolio::Query& query() const { return query_; }
  /// With the outside solvers' inputs.
  const portfolio::Setup& setup() const { return setup_; }
  /// Without the members whose format cannot express the formula. Nothing if none is left.
  const std::optional<portfolio::RaceConfig>& race() const { return race_; }
  /// Why those members are left out, a sentence each.
  const std::vector<std::string>& exclusions() const { return exclusions_; }

  std::optional<Verdict> expected() const { return expected_; }
  /// The number of states of a shortest model of what this member is given, if that is known. A
  /// translation need not keep it.
  std::optional<std::size_t> shortest(std::string_view member) const;
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void recall_family();
  void read_text();
  void read_script_status(bool inverted);
  void parse_text();
  void prepare_inputs();
  void warn_if_format_is_missing(const portfolio::OutsideSolver& solver);

  const Run& run_;
  portfolio::Setup setup_;
  portfolio::Query query_;
  /// The text as it is, and the name of its format: empty for SMT-LIB that we do not read.
  portfolio::SolverInput original_;
  std::string format_;
  std::optional<portfolio::OutsideInputs> inputs_;
  std::optional<portfolio::RaceConfig> race_;
  std::vector<std::string> exclusions_;
  std::optional<Verdict> expected_;
  std::optional<std::size_t> shortest_;
  std::vector<std::string> warnings_;
};

}  // namespace ltlrace::benchmarks
