// Result files for the tests of reading, writing and merging.
#pragma once

#include <fstream>
#include <sstream>
#include <string>

#include "results/file/reader.h"
#include "results/tests/runs.h"
#include "tests/paths.h"

namespace ltlrace::results {

inline ResultFile read_text(const std::string& text) {
  ResultFile file{"in.csv", {}, {}};
  std::istringstream input(text);
  file.info = read_records(input, file.path, [&](Record&& row) { file.records.push_back(row); });
  return file;
}

/// A run with every column that release 0.1 lacked, and a further one.
inline Record measured_run() {
  Record run = test::sat_run("new", "b", 1);
  run.encode_s = 0.25;
  run.solver_s = 0.5;
  run.check_s = 0.125;
  run.terms = 42;
  run.setup = "doubling/z3:passes=none,seed=3";
  run.planned = 2;
  run.plan = digest("plan");
  run.added = {{"conflicts", "12345"}};
  return run;
}

/// Written by release 0.1.
inline std::string old_file(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(test::source_dir() + "/results/tests/release-0.1/" + name).rdbuf();
  return text.str();
}

}  // namespace ltlrace::results
