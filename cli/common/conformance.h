// What check prints and writes for a log of cases.
#pragma once

#include <string>

#include "library/questions/conformance/conformance.h"

namespace ltlrace::cli {

/// `ACCEPTED`, `REJECTED` or `UNCHECKED`.
std::string status_word(CheckStatus status);

std::string conformance_text(const conformance::Report& report);
std::string conformance_json(const conformance::Report& report);
/// Of a check that has no cases.
std::string check_json(const CheckResult& result);

// The lines of the file that --cases names.
std::string case_titles();
std::string case_line(const conformance::CaseResult& result);

}  // namespace ltlrace::cli
