// What check prints and writes for a log of cases.
#pragma once

#include <string>

#include "ltlrace/check.h"

namespace ltlrace::cli {

/// `ACCEPTED`, `REJECTED` or `UNCHECKED`.
std::string status_word(v1::Acceptance status);

std::string conformance_text(v1::Acceptance status, const v1::Conformance& report);
std::string conformance_json(v1::Acceptance status, const v1::Conformance& report);
/// Of a check that has no cases.
std::string check_json(const v1::CheckReport& result);

// The lines of the file that --cases names.
std::string case_titles();
std::string case_line(const v1::CaseResult& result);

}  // namespace ltlrace::cli
