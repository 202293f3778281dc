#include "results/analysis/latex.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "support/decode.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::results {
namespace {

// What pdflatex sets in any font encoding.
constexpr std::string_view plain_letters =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
    "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŸŹźŻżŽž§–—‘’“”…";

// From U+03B1 on.
constexpr std::array<std::string_view, 25> greek_letters = {
    "\\alpha",  "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
    "\\theta",  "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
    "o",        "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
    "\\varphi", "\\chi",  "\\psi",   "\\omega"};

std::string latex_of(std::string_view character, char32_t code) {
  // In braces, nothing joins its neighbour in a ligature, or starts the option of a `\\`.
  static const std::map<char32_t, std::string_view> signs = {{'\\', "$\\backslash$"},
                                                             {'{', "$\\{$"},
                                                             {'}', "$\\}$"},
                                                             {'$', "\\$"},
                                                             {'&', "\\&"},
                                                             {'#', "\\#"},
                                                             {'%', "\\%"},
                                                             {'_', "\\_"},
                                                             {'^', "\\^{}"},
                                                             {'~', "\\~{}"},
                                                             {'<', "$<$"},
                                                             {'>', "$>$"},
                                                             {'|', "$|$"},
                                                             {'"', "\\texttt{\\char34}"},
                                                             {'`', "\\`{}"},
                                                             {'\'', "{'}"},
                                                             {'[', "{[}"},
                                                             {']', "{]}"},
                                                             {'*', "{*}"},
                                                             {U'\u00A0', "~"},
                                                             {U'×', "$\\times$"},
                                                             {U'±', "$\\pm$"},
                                                             {U'·', "$\\cdot$"},
                                                             {U'−', "$-$"},
                                                             {U'≤', "$\\leq$"},
                                                             {U'≥', "$\\geq$"},
                                                             {U'≠', "$\\neq$"},
                                                             {U'→', "$\\to$"},
                                                             {U'∞', "$\\infty$"},
                                                             {U'µ', "$\\mu$"},
                                                             {U'Γ', "$\\Gamma$"},
                                                             {U'Δ', "$\\Delta$"},
                                                             {U'Λ', "$\\Lambda$"},
                                                             {U'Π', "$\\Pi$"},
                                                             {U'Σ', "$\\Sigma$"},
                                                             {U'Φ', "$\\Phi$"},
                                                             {U'Ω', "$\\Omega$"}};
  if (const auto sign = signs.find(code); sign != signs.end()) return std::string(sign->second);
  if (code < 0x80 || plain_letters.find(character) != std::string_view::npos)
    return std::string(character);
  if (const auto digit = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹").find(code); digit < 10)
    return fmt::format("\\textsuperscript{{{}}}", digit);
  if (code >= U'α' && code <= U'ω') return fmt::format("${}$", greek_letters.at(code - U'α'));
  return fmt::format(R"({{\ifdefined\Umathchar{{{}}}\else[U+{:04X}]\fi}})", character,
                     static_cast<std::uint32_t>(code));
}

}  // namespace

std::string escape_latex(std::string_view text) {
  const std::string line = one_line(to_utf8(text));
  std::string latex;
  for (std::string_view rest = line; !rest.empty();) {
    const Character character = first_character(rest);
    const std::size_t size = std::max<std::size_t>(character.size, 1);
    const bool doubles = (rest[0] == '-' || rest[0] == ',') && latex.ends_with(rest[0]);
    latex += (doubles ? "{}" : "") + latex_of(rest.substr(0, size), character.code);
    rest.remove_prefix(size);
  }
  return latex;
}

}  // namespace ltlrace::results
