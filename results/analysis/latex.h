// Text for LaTeX.
#pragma once

#include <string>
#include <string_view>

namespace ltlrace::results {

/// The first line of every LaTeX file that we write starts so.
inline constexpr std::string_view latex_signature = "% Written by ltlrace report.";

/// LaTeX that shows exactly this text, on one line, and needs no package. Under pdflatex, a
/// character that its standard fonts lack shows as its code, such as [U+6570].
std::string escape_latex(std::string_view text);

}  // namespace ltlrace::results
