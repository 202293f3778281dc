#include <fmt/format.h>

#include "cli/framework/command.h"
#include "ltlrace/report.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
  const std::vector<std::string>& files = arguments.all("files");
  const std::string out = *arguments.get("--out");
  const v1::MergeReport merged = v1::merge(files, out, {arguments.has("--overwrite")});
  fmt::print(stderr, "Merged {} from {} into {}.\n{}", counted(merged.rows, "run"),
             counted(files.size(), "file"), out, merged.text);
  const bool incomplete = merged.missing > 0 && !arguments.has("--allow-gaps");
  return incomplete || merged.wrong + merged.faults > 0 ? Exit::CheckFailed : Exit::Done;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Join result files, such as shards, and report gaps and duplicates",
          {{"files", "FILE.csv", "The result files", true, true},
           {"--out", "FILE.csv", "The file to write", false, true},
           {"--overwrite", "", "Replace that file if it exists"},
           {"--allow-gaps", "", "Exit with status 0 although planned runs are missing"}},
          {"ltlrace merge shard-1.csv shard-2.csv --out all.csv",
           "ltlrace merge saved-by-excel.csv --out clean.csv"},
          run_merge};
}

}  // namespace ltlrace::cli
