// The table of file formats, and the one way from a user's bytes to a problem.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/input.h"
#include "support/source.h"

namespace ltlrace {

/// What the files of a format hold.
enum class Content : std::uint8_t {
  Formula,
  System,  // A property may use only its names, and validity is asked of a property only.
  Net,     // A system with final markings, which `partial` sets aside.
};

struct Format {
  std::string_view name;
  /// To end the sentence "this looks like ...".
  std::string_view description;
  Content content = Content::Formula;
  /// In lower case, with the dot. They select the format.
  std::vector<std::string_view> extensions = {};
  /// Other files have these extensions too, so the recogniser must agree.
  bool shares_extensions = false;
  /// Whether a text bears the marks of the format. In linear time; it need not be well-formed.
  bool (*recognises)(std::string_view text) = nullptr;
  /// Throws InputError. Null for our own syntax, which `parse` reads.
  Input (*read)(const Source& source, const ReadOptions& options) = nullptr;
  /// Throws InputError, naming what the format cannot express. Null where there is no writer.
  std::string (*write)(Problem& problem) = nullptr;
  /// The format's own solvers say `sat` where we say UNSAT.
  bool inverts_verdict = false;
};

/// Our own syntax comes first.
std::span<const Format> formats();

enum class Use : std::uint8_t { Reading, Writing };

std::vector<std::string> format_names(Use use = Use::Reading);
/// Throws InputError, listing the names, unless `name` is one of them.
const Format& format_named(std::string_view name, Use use = Use::Reading);
/// The one that `from` names, or else that of the name's extension, or else our own syntax.
const Format& format_of(std::string_view bytes, const ReadOptions& options);

/// Reads `bytes` in the format that the options select, and conjoins the property. Throws
/// InputError, which names the right `--from` if the text is in another format.
Input read_input(std::string_view bytes, const ReadOptions& options = {});

/// Turns the problem into one whose models are the counterexamples: to the property if there is
/// one, among the models of the text, and else to the formula. Throws InputError for a system
/// without a property.
void negate(Input& input);

/// Makes the problem one that `trace` satisfies if and only if some values of the helpers make it a
/// model. It adds values to the trace, and replaces conjuncts. A trace that has too many states to
/// be written out keeps its own helpers.
void settle_helpers(Input& input, Witness& trace);

/// Whether a solver of the format says `sat` of these very bytes where we say UNSAT.
bool inverts_verdict(const Format& format, std::string_view bytes);

struct Converted {
  std::string text;
  /// For a file that holds the text.
  std::string_view extension;
  /// A solver of the format says `sat` where the problem is UNSAT, and `unsat` where it is SAT.
  bool inverts_verdict = false;
};

/// The problem in the format `to`. Throws InputError, naming what that cannot express.
Converted convert(Problem& problem, std::string_view to);

/// The witness for people: in the file's own terms if its reader has them, else as a table.
std::string show_witness(const Input& input, const Witness& witness);

}  // namespace ltlrace
