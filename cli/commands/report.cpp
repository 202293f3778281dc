#include "results/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/framework/command.h"
#include "results/file/file.h"
#include "results/file/verdicts.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

void warn_about(const results::ResultFile& file) {
  for (const std::string& warning : warnings_of(file)) fmt::print(stderr, "warning: {}\n", warning);
  const auto warn_of = [&](auto is_such, std::string_view noun) {
    const auto count = static_cast<std::uint64_t>(std::ranges::count_if(file.records, is_such));
    if (count > 0) fmt::print(stderr, "warning: {} holds {}\n", file.path, counted(count, noun));
  };
  warn_of(results::is_wrong, "WRONG verdict");
  warn_of(results::is_disputed, "DISPUTED verdict");
  warn_of([](const results::Record& run) { return run.status == results::Status::Error; },
          "CRASHED run");
  warn_of([](const results::Record& run) { return fault_of(run).has_value(); }, "internal FAULT");
}

Exit run_report(const Arguments& arguments) {
  const std::string path = *arguments.get("--out");
  for (const std::string& input : arguments.all("files")) {
    if (results::same_file(input, path)) {
      throw InputError(path + " is one of the result files; give --out a name that ends in .html");
    }
  }
  for (const char* extension : {".svg", ".pdf", ".png", ".tex", ".md", ".csv"}) {
    if (lower_case(path).ends_with(extension))
      throw InputError(path + ": the report is a page; give --out a name that ends in .html");
  }
  std::vector<results::ResultFile> files = results::read_files(arguments.all("files"));
  settle_verdicts(files);
  const std::string page =
      results::report(files, arguments.get("--title").value_or("ltlrace report"),
                      arguments.get("--baseline").value_or(""));
  results::File out(path);
  if (out.size() > 0 && !results::is_report(path) && !arguments.has("--overwrite")) {
    throw InputError(path + " exists and is not a report; add --overwrite to replace it");
  }
  out.replace(page);
  std::for_each(files.begin(), files.end(), warn_about);
  fmt::print(stderr, "Wrote the report {}\n", path);
  return Exit::Done;
}

}  // namespace

Command report_command() {
  return {"report",
          "Draw result files as one HTML page that needs no network",
          {{"files", "FILE.csv", "The result files. Several versions give a history", true, true},
           {"--out", "FILE.html", "The page to write. An earlier report is replaced", false, true},
           {"--title", "TEXT", "The page's heading"},
           {"--baseline", "CONFIG", "Open with the others set against this configuration"},
           {"--overwrite", "", "Replace that file even if it is not a report"}},
          {"ltlrace report quick.csv --out quick.html",
           "ltlrace report nightly/*.csv --title Nightly --out history.html"},
          run_report};
}

}  // namespace ltlrace::cli
