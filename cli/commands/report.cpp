#include "results/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/framework/command.h"
#include "results/file/file.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

void warn_about(const results::ResultFile& file) {
  for (const std::string& warning : warnings_of(file)) fmt::print(stderr, "warning: {}\n", warning);
  const auto wrong = std::count_if(file.records.begin(), file.records.end(), results::is_wrong);
  if (wrong > 0) {
    fmt::print(stderr, "warning: {} holds {}\n", file.path,
               counted(static_cast<std::uint64_t>(wrong), "WRONG verdict"));
  }
}

Exit run_report(const Arguments& arguments) {
  const std::string path = *arguments.get("--out");
  for (const std::string& input : arguments.all("files")) {
    if (results::same_file(input, path)) {
      throw InputError(path + " is one of the result files; give --out a name that ends in .html");
    }
  }
  const std::vector<results::ResultFile> files = results::read_files(arguments.all("files"));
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
