#include "benchmarks/reduce/reduce.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>

#include "benchmarks/reduce/shrink.h"
#include "portfolio/outside/smtlib.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/s_expression.h"
#include "support/text.h"

namespace ltlrace::benchmarks {
namespace {

/// The formula in one format, and how it is edited there.
struct Form {
  std::string text;
  ReadOptions reading;
  std::string extension;
  /// Null where the text itself is edited.
  const Format* writer = nullptr;
};

std::string extension_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

/// A smaller formula need not keep the verdict that the file states.
std::string without_stated_verdict(std::string text) {
  if (portfolio::is_smtlib_script(text) && is_s_expressions(text)) {
    std::string kept;
    SExpressionReader reader(text);
    while (const auto command = reader.next()) {
      if (!command->starts_with("set-info")) kept.append(command->text) += '\n';
    }
    return kept;
  }
  constexpr std::string_view label = "expect:";
  for (std::size_t at = text.find(label); at != std::string::npos; at = text.find(label, at + 1)) {
    const std::size_t mark = at > 0 ? text.find_last_not_of(" \t", at - 1) : std::string::npos;
    if (mark != std::string::npos && text[mark] == '#') text.erase(at, label.size());
  }
  return text;
}

/// The format that the name of --out asks for.
const Format& format_of_out(const ReduceOptions& options, const Format& own) {
  const std::string extension = extension_of(options.out);
  const Format& ours = formats().front();
  if (extension == ours.extensions.front()) return ours;
  const auto named = std::ranges::find_if(formats(), [&](const Format& format) {
    return &format != &ours && std::ranges::count(format.extensions, extension) != 0;
  });
  if (named != formats().end()) return named->write != nullptr ? *named : own;
  // Under any other name a system would be read as a formula.
  return own.content == Content::Formula ? own : ours;
}

/// The property is a part of the formula then. Nothing if the format cannot express it.
std::optional<Form> written_as(const Format& format, const ReduceOptions& options,
                               const std::string& text) {
  const ReadOptions& given = options.reading;
  Problem problem = read_input(text, given).problem;
  const std::string extension =
      format.extensions.empty() ? extension_of(given.name) : std::string(format.extensions.front());
  const ReadOptions reading = {.name = options.out,
                               .default_sort = given.default_sort,
                               .flexible = given.flexible,
                               .from = std::string(format.name)};
  try {
    return Form{lean_text(problem, reading, format), reading, extension,
                format.content == Content::Formula ? &format : nullptr};
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The most wanted first. The last is the text as it stands, since a translation may lose the
/// failure.
std::vector<Form> forms_of(const ReduceOptions& options) {
  const Source source(options.reading.name, options.text);
  const std::string text = without_stated_verdict(std::string(source.text()));
  const Format& own = format_of(text, options.reading);
  Form as_written = {text, options.reading, extension_of(options.reading.name)};
  if (own.content == Content::Formula && portfolio::is_smtlib_script(text)) return {as_written};
  as_written.reading.from = own.name;
  std::vector<const Format*> targets;
  if (const Format& wanted = format_of_out(options, own); &wanted != &own) targets = {&wanted};
  if (own.content == Content::Formula && own.write != nullptr) targets.push_back(&own);
  std::vector<Form> forms;
  for (const Format* target : targets) {
    if (std::optional<Form> form = written_as(*target, options, text))
      forms.push_back(std::move(*form));
  }
  forms.push_back(std::move(as_written));
  return forms;
}

bool is_readable(const std::string& text, const ReadOptions& options) try {
  read_input(text, options);
  return true;
} catch (const InputError&) {
  return false;
}

Reduction reduce_form(const Form& form, const FailureTest& test, const ReduceOptions& options,
                      const portfolio::Stop& stop,
                      const std::function<void(const std::string&)>& note) {
  results::File out(options.out);
  out.replace(form.text);
  // SMT-LIB in another logic is for outside solvers alone to judge.
  const bool readable = is_readable(form.text, form.reading);
  std::atomic<std::size_t> tests = 0;
  const Shrinking shrinking = {
      .edits_of =
          [&](const std::string& text) {
            return form.writer != nullptr ? term_edits(text, form.reading, *form.writer)
                                          : text_edits(text);
          },
      .still_fails =
          [&](const std::string& text, int core, const portfolio::Stop& needless) {
            if (readable && !is_readable(text, form.reading)) return false;
            ++tests;
            return test.fails_alike(text, core, needless);
          },
      .on_smaller =
          [&](const std::string& text) {
            out.replace(text);
            note(fmt::format("{} after {}", counted(text.size(), "byte"), counted(tests, "test")));
          }};
  std::string smallest = shrink(form.text, shrinking, options.cores, stop);
  return {std::move(smallest), form.reading, tests};
}

}  // namespace

Reduction reduce(const ReduceOptions& options, const BenchContext& context,
                 const portfolio::Stop& stop, const std::function<void(const std::string&)>& note) {
  const std::vector<Form> forms = forms_of(options);
  const auto observed = [&](const Form& form) {
    auto test =
        std::make_unique<FailureTest>(context, options.failure, form.reading, form.extension);
    Observation seen = test->observe_original(form.text, options.cores.front(), stop);
    return std::pair(std::move(test), std::move(seen));
  };
  const auto [original_test, original] = observed(forms.back());
  if (stop.requested()) return {};
  if (original.failure.empty())
    throw InputError("there is no failure to keep: " + original.message);
  note("The failure: " + original.message);
  Reduction reduction;
  for (const Form& form : forms) {
    if (&form == &forms.back()) {
      reduction = reduce_form(form, *original_test, options, stop, note);
    } else if (const auto [test, seen] = observed(form); seen.failure == original.failure) {
      reduction = reduce_form(form, *test, options, stop, note);
      break;
    } else if (!stop.requested()) {
      note(fmt::format("warning: the failure is lost when the formula is written anew as {}: {}",
                       form.reading.from, seen.message));
    }
  }
  return reduction;
}

}  // namespace ltlrace::benchmarks
