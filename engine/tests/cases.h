// The tables of formulas with known answers in cases/.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/solve.h"

namespace ltlrace::test {

struct Case {
  Verdict verdict = Verdict::Unknown;
  std::size_t shortest = 0;  // The length of a shortest model, or 0 if none is given.
  std::string sort;
  std::string formula;

  Problem problem() const;
};

/// The rows of cases/`table`.tsv.
std::vector<Case> read_cases(const std::string& table);

}  // namespace ltlrace::test
