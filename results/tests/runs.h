// Made-up runs, for the tests of whatever reads them.
#pragma once

#include <string>
#include <vector>

#include "results/file/record.h"

namespace ltlrace::test {

/// A run that answered sat, under a limit of 10 s.
inline results::Record sat_run(const std::string& instance, const std::string& config,
                               double seconds, std::uint64_t repetition = 1) {
  results::Record run;
  run.instance = instance;
  run.digest = results::digest(instance);
  run.config = run.winner = config;
  run.repetition = repetition;
  run.status = results::Status::Sat;
  run.wall_s = run.cpu_s = seconds;
  run.peak_mb = 30.5;
  run.effort = 1000;
  run.timeout_s = 10;
  run.cores = 1;
  run.started = "2025-01-31T12:00:00Z";
  run.host = "host";
  run.cpu = "cpu";
  run.version = "0.1.0";
  run.solver_version = "z3 4.8.12";
  return run;
}

inline results::Record with_status(results::Record run, results::Status status) {
  run.status = status;
  if (status == results::Status::Timeout) run.wall_s = run.timeout_s;
  if (!solved(status)) run.winner.clear(), run.effort.reset();
  return run;
}

/// Names that CSV, spreadsheets, HTML, Markdown or a terminal could take for something else.
inline std::vector<std::string> awkward_names() {
  return {"=1+1",
          "'=quoted",
          "+a",
          "-1",
          "@sum",
          "say \"no\", twice",
          "a;b\tc",
          " pad ",
          "two\nlines",
          "größe 数",
          "a|b*c",
          "NA",
          "<!--<script>",
          "</script><script>window.injected=1</script>",
          "<img src=x onerror=window.injected=1>",
          "__proto__"};
}

}  // namespace ltlrace::test
