#include "results/file/merge.h"

#include <fmt/format.h>

#include "cli/framework/command.h"
#include "results/file/writer.h"
#include "support/error.h"
#include "support/text.h"

namespace ltlrace::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
  const std::vector<std::string>& files = arguments.all("files");
  results::LimitedReader reader(files);
  const results::Merged merged =
      results::merge(files, [&](std::size_t position, const results::RecordSink& sink) {
        return reader.read(files[position], sink);
      });
  results::File out(*arguments.get("--out"));
  if (out.size() > 0 && !arguments.has("--overwrite")) {
    throw InputError(out.path() + " already exists; add --overwrite to replace it");
  }
  out.replace([&](const results::File::TextSink& write) {
    write(results::header_line(merged.added_columns));
    merged.for_each_record(
        [&](const results::Record& record) { write(record_line(record, merged.added_columns)); });
  });
  fmt::print(stderr, "Merged {} from {} into {}.\n{}", counted(merged.size(), "run"),
             counted(files.size(), "file"), out.path(), describe(merged));
  const bool incomplete = merged.missing > 0 && !arguments.has("--allow-gaps");
  return incomplete || merged.wrong.count + merged.faults.count > 0 ? Exit::CheckFailed
                                                                    : Exit::Done;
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
