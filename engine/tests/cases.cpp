#include "engine/tests/cases.h"

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "engine/syntax/parse.h"
#include "tests/paths.h"

namespace ltlrace::test {

Problem Case::problem() const {
  return parse(formula, {.default_sort = sort == "Real" ? Sort::real() : Sort::integer()});
}

std::vector<Case> read_cases(const std::string& table) {
  std::ifstream file(source_dir() + "/engine/tests/cases/" + table + ".tsv");
  std::vector<Case> cases;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream cells(line);
    std::string verdict;
    std::string shortest;
    Case& row = cases.emplace_back();
    cells >> verdict >> shortest >> row.sort >> std::ws;
    std::getline(cells, row.formula);
    row.verdict = verdict == "SAT" ? Verdict::Sat : Verdict::Unsat;
    row.shortest = shortest == "-" ? 0 : std::stoul(shortest);
  }
  if (cases.empty()) throw std::runtime_error("no cases in the table " + table);
  return cases;
}

}  // namespace ltlrace::test
