#include "ltlrace/formula.h"

#include "engine/formats/format.h"
#include "generators/family.h"
#include "library/client/calls.h"
#include "library/interface/access.h"

namespace ltlrace::v1 {

// The text is kept rather than the terms: solving adds to a term store, and workers need the text.
struct Formula::Data {
  Data(const Source& given, library::FormulaFacts found)
      : source(given), options(given.options()), facts(std::move(found)) {
    options.domain = std::move(facts.domain);
    options.domain_text = std::move(facts.domain_text);
    source = given.with(options);
    options.default_sort = facts.default_sort;
  }

  /// With the default sort as it was given, since a witness may say which it is.
  Source source;
  ParseOptions options;
  library::FormulaFacts facts;
};

namespace {

/// Up to this size parsing takes a moment, except where a text stands for a much larger problem.
constexpr std::size_t longest_quick_text = std::size_t{1} << 19;

bool is_quick(const Source& source) {
  if (source.text().size() > longest_quick_text) return false;
  const std::string format = source.format();
  return format == "ltlfmt" || format == "spot" || format == "ltlf2dfa" || format == "aaltaf";
}

Formula parsed_here(const Source& source) {
  return Access::formula(std::make_shared<const Access::FormulaData>(
      source, library::translating_errors([&] { return library::facts_of(source); })));
}

Source in_our_syntax(std::string_view text, ParseOptions options) {
  if (options.format.empty()) options.format = "ltlfmt";
  return Source(std::string(text), std::move(options));
}

}  // namespace

Formula Access::formula(std::shared_ptr<const FormulaData> data) {
  return Formula(std::move(data));
}

Source::Source(const Formula& formula) : Source(Access::data(formula).source) {}

Formula::Formula(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
Formula::Formula(std::string_view text, const ParseOptions& options)
    : Formula(parsed_here(in_our_syntax(text, options))) {}

const std::string& Formula::text() const { return data_->source.text(); }
const ParseOptions& Formula::options() const { return data_->options; }
std::optional<Verdict> Formula::expected() const { return data_->facts.expected; }
const std::vector<std::string>& Formula::warnings() const { return data_->facts.warnings; }
const std::string& Formula::format() const { return data_->facts.format; }
const std::vector<Symbol>& Formula::symbols() const { return data_->facts.symbols; }

Formula parse(std::string_view text, const ParseOptions& options) { return Formula(text, options); }

Formula load(const Source& source, const Control& control) {
  if (control.cancellation && control.cancellation->cancelled())
    throw Failure(Cause::Cancelled, "cancelled");
  const Formula formula =
      is_quick(source)
          ? parsed_here(source)
          : Access::formula(std::make_shared<const Access::FormulaData>(
                source, library::call<library::FormulaFacts>("load", control, {}, source)));
  for (const std::string& warning : formula.warnings()) {
    if (control.on_warning) control.on_warning(warning);
  }
  return formula;
}

Formula load(const std::string& path, const ParseOptions& options, const Control& control) {
  return load(Source::file(path, options), control);
}

std::vector<std::string> formats() { return format_names(); }
std::vector<std::string> output_formats() { return format_names(Use::Writing); }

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
