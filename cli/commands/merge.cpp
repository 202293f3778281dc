#include "results/file/merge.h"

#include <fmt/format.h>

#include "cli/framework/command.h"
#include "results/file/writer.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
  const std::vector<results::ResultFile> files = results::read_files(arguments.all("files"));
  const results::Merged merged = results::merge(files);
  results::File out(*arguments.get("--out"));
  if (out.size() > 0 && !arguments.has("--overwrite")) {
    throw InputError(out.path() + " already exists; add --overwrite to replace it");
  }
  out.replace(results::to_csv(merged.records, merged.added_columns));
  fmt::print(stderr, "Merged {} from {} into {}.\n{}", counted(merged.records.size(), "run"),
             counted(files.size(), "file"), out.path(), describe(merged));
  const bool incomplete = merged.missing > 0 && !arguments.has("--allow-gaps");
  return incomplete || !merged.wrong.empty() ? Exit::CheckFailed : Exit::Done;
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
