// Formulas: read from text or from a file in any format, or generated.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ltlrace/control.h"
#include "ltlrace/value.h"

namespace ltlrace::v1 {

enum class Verdict { Sat, Unsat, Unknown };
enum class Sort { Int, Real };

struct ParseOptions {
  /// What messages call the text: a file's path, say.
  std::string name = "formula";
  /// The sort of undeclared variables. Without it: Real if the text has a decimal or a `/`.
  std::optional<Sort> default_sort = {};
  /// Whether functions and predicates may change from state to state.
  bool flexible = false;
  /// One of `formats()`. If empty, `parse` takes our own syntax, and all else goes by the extension
  /// of `name`.
  std::string format = {};
  /// A formula in our syntax that a model must satisfy too. `property_text` makes one of a Term.
  std::optional<std::string> property = {};
  /// For a net: a run may end in any marking.
  bool partial = false;
  /// For a net: a variable without an initial value starts at 0, and not at any value.
  std::optional<bool> initial_zero = {};
  /// For PDDL: the path of the domain. Without it, the domain.pddl beside `name` or one folder up.
  std::string domain = {};
  /// The domain itself. `domain` is then only what messages call it.
  std::optional<std::string> domain_text = {};
};

class Formula;

/// The text of a formula or a model, not yet parsed. Calls take this, and parse it within their
/// limits. A Formula converts to it. It never changes, and is cheap to copy.
class Source {
 public:
  explicit Source(std::string text, ParseOptions options = {});
  Source(const Formula& formula);
  /// Reads the file, which gives the `name`. Throws Error.
  static Source file(const std::string& path, ParseOptions options = {});
  // Moving copies, so that no Source is ever empty.
  Source(const Source&) = default;
  Source& operator=(const Source&) = default;
  ~Source() = default;

  const std::string& text() const;
  const ParseOptions& options() const;
  /// In which it will be read: one of `formats()`. Throws Error.
  std::string format() const;
  /// The same text, to be read in another way.
  Source with(ParseOptions options) const;

 private:
  std::shared_ptr<const std::string> text_;
  std::shared_ptr<const ParseOptions> options_;
};

/// A name that a formula declares or uses.
struct Symbol {
  enum class Role { Variable, Constant, Function };

  std::string name;
  Role role = Role::Variable;
  /// Of a function, that of its result.
  Type type = {};
  std::vector<Type> parameters = {};
};

/// A well-formed formula. It never changes, is cheap to copy, and can be shared between threads.
class Formula {
 public:
  /// The same as `parse`.
  explicit Formula(std::string_view text, const ParseOptions& options = {});
  // Moving copies, so that no Formula is ever empty.
  Formula(const Formula&) = default;
  Formula& operator=(const Formula&) = default;
  ~Formula() = default;

  const std::string& text() const;
  /// With `default_sort` filled in.
  const ParseOptions& options() const;
  /// The verdict that its family or its `# expect:` line gives.
  std::optional<Verdict> expected() const;
  /// Of what is legal but probably a slip, each with its place.
  const std::vector<std::string>& warnings() const;
  /// In which it was read: one of `formats()`.
  const std::string& format() const;
  /// In the order of their first appearance. A problem in PDDL has none unless it has a property,
  /// since it is not grounded yet.
  const std::vector<Symbol>& symbols() const;

 private:
  friend struct Access;
  struct Data;
  explicit Formula(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// Throws Error, with the line, the column and a caret.
Formula parse(std::string_view text, const ParseOptions& options = {});

/// The same for any format. A text that may take long is parsed by a worker. The formula keeps its
/// PDDL domain, so the files may go afterwards. A Declare model is loaded even if only `check` and
/// `monitor` can take it.
Formula load(const Source& source, const Control& control = {});
/// Short for `load(Source::file(path, options), control)`.
Formula load(const std::string& path, const ParseOptions& options = {},
             const Control& control = {});

/// The names of the formats that can be read, and of those that `convert` writes.
std::vector<std::string> formats();
std::vector<std::string> output_formats();

struct ConvertOptions {
  std::string format = "ltlfmt";
  /// Write the problem whose models are the counterexamples that `verify` looks for.
  bool validity = false;
};

/// Throws Error, naming what the format cannot express.
std::string convert(const Source& source, const ConvertOptions& options = {},
                    const Control& control = {});

/// The script is built in memory, at hundreds of bytes a state.
inline constexpr std::size_t max_encoded_bound = 1'000'000;

/// The SMT-LIB script by which `config`, such as `unravel/z3`, looks for a model of at most
/// `bound` + 1 states. For `tree/z3`, the tableau to that depth, for Graphviz.
std::string encode(const Source& source, const std::string& config, std::size_t bound,
                   const Control& control = {});

/// The names of the scalable benchmark families.
std::vector<std::string> families();
/// Throws Error for an unknown family, or a size that it does not have.
Formula generate(std::string_view family, std::size_t size);

}  // namespace ltlrace::v1
