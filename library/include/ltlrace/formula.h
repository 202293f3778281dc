// Formulas: read from text, or generated.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Throws Error, with the line, the column and a caret.
Formula parse(std::string_view text, const ParseOptions& options = {});

/// The names of the scalable benchmark families.
std::vector<std::string> families();
/// Throws Error for an unknown family, or a size that it does not have.
Formula generate(std::string_view family, std::size_t size);

}  // namespace ltlrace::v1
