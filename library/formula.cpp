#include "ltlrace/formula.h"

#include "engine/formats/format.h"
#include "generators/family.h"
#include "library/internal.h"

namespace ltlrace::library {

ReadOptions to_internal(const v1::ParseOptions& options) {
  ReadOptions internal = {.name = options.name, .flexible = options.flexible, .from = "ltlfmt"};
  if (options.default_sort) {
    internal.default_sort = options.default_sort == v1::Sort::Real ? Sort::real() : Sort::integer();
  }
  return internal;
}

v1::Verdict to_public(Verdict verdict) {
  if (verdict == Verdict::Unknown) return v1::Verdict::Unknown;
  return verdict == Verdict::Sat ? v1::Verdict::Sat : v1::Verdict::Unsat;
}

}  // namespace ltlrace::library

namespace ltlrace::v1 {

// The text is kept rather than the terms: solving adds to a term store, and workers need the text.
struct Formula::Data {
  std::string text;
  ParseOptions options;
  std::optional<Verdict> expected = {};
  std::vector<std::string> warnings = {};
};

Formula::Formula(std::string_view text, const ParseOptions& options) {
  const Problem problem = library::translating_errors(
      [&] { return read_input(text, library::to_internal(options)).problem; });
  Data data = {std::string(text), options, std::nullopt, problem.warnings};
  data.options.default_sort =
      problem.default_sort == ltlrace::Sort::real() ? Sort::Real : Sort::Int;
  if (problem.expected) data.expected = library::to_public(*problem.expected);
  data_ = std::make_shared<const Data>(std::move(data));
}

const std::string& Formula::text() const { return data_->text; }
const ParseOptions& Formula::options() const { return data_->options; }
std::optional<Verdict> Formula::expected() const { return data_->expected; }
const std::vector<std::string>& Formula::warnings() const { return data_->warnings; }

Formula parse(std::string_view text, const ParseOptions& options) { return Formula(text, options); }

std::vector<std::string> families() {
  std::vector<std::string> names;
  for (const Family& family : ltlrace::families()) names.emplace_back(family.name);
  return names;
}

Formula generate(std::string_view family, std::size_t size) {
  return library::translating_errors([&] {
    const Family& found = find_family(family);
    return Formula(expectation_line(found) + ltlrace::generate(found, size),
                   {instance_name(found, size)});
  });
}

}  // namespace ltlrace::v1
