#include <fmt/format.h>

#include "engine/formats/format.h"
#include "engine/syntax/print.h"
#include "library/questions/conformance/event_formula.h"
#include "support/text.h"

namespace ltlrace::conformance {
namespace {

/// The requirements, or else the top-level conjuncts, by the names that `analyze` gives them.
std::vector<FormulaCounter::Part> parts_of(const Problem& problem) {
  std::vector<Conjunct> conjuncts = problem.conjuncts;
  if (conjuncts.empty()) conjuncts.push_back({problem.formula, 1, 1});
  std::vector<FormulaCounter::Part> parts;
  for (const Conjunct& conjunct : conjuncts) {
    ConstraintCounts counts{conjunct.line == 0 ? "--property" : conjunct.name};
    if (counts.name.empty()) {
      counts = {fmt::format("line {}, column {}", conjunct.line, conjunct.column),
                abridge(print(conjunct.formula))};
    }
    parts.push_back({std::move(counts), conjunct.formula});
  }
  return parts;
}

class FormulaJudge final : public Judge {
 public:
  FormulaJudge(Input input, const std::string& name)
      : input_(std::move(input)),
        counter_(input_.problem, bind_formula(input_.problem, name, schema_),
                 parts_of(input_.problem)) {}

  const logs::Schema& schema() const override { return schema_; }
  void judge(const logs::Case& record, Findings& findings) override {
    counter_.judge(record, findings);
  }
  std::vector<ConstraintCounts> counts() const override {
    std::vector<ConstraintCounts> all;
    counter_.append_counts(all);
    return all;
  }

 private:
  Input input_;
  logs::Schema schema_;
  FormulaCounter counter_;
};

}  // namespace

std::unique_ptr<Judge> formula_judge(std::string_view text, const ReadOptions& options,
                                     const logs::WarningSink& warn) {
  Input input = read_input(text, options);
  for (const std::string& warning : input.problem.warnings) warn(warning);
  return std::make_unique<FormulaJudge>(std::move(input), options.name);
}

}  // namespace ltlrace::conformance
