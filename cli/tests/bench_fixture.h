// For the tests of bench and frontier. Shell scripts stand in for outside solvers.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "cli/tests/program.h"
#include "results/file/reader.h"
#include "tests/paths.h"

namespace ltlrace::test {

using results::Record;
using results::Status;
using Records = std::vector<Record>;

class Bench : public testing::Test {
 protected:
  Outcome shell(const std::string& script) const {
    return box_.shell("source '" + source_dir() + "/tests/processes.bash'\n" + script);
  }

  /// Writes s.toml, whose solver `fake` is this script and has these further keys. $n is the size
  /// of a counter.
  void suite(const std::string& script, const std::string& settings = "",
             const std::string& keys = "") const {
    box_.write("fake.sh", "n=$(grep -o '[0-9]*' \"$1\" | tail -n 1); echo $n >>calls\n" + script);
    box_.write("s.toml", "configs = 'fake'\n" + settings + R"(
      [solvers.fake]
      command = ['bash', 'fake.sh', '{file}', '{sort}']
      sat = '^SAT'
      unsat = '^UNSAT'
      version = ['echo', '7.1']
      )" + keys);
  }

  Records rows(const std::string& name = "r.csv") const {
    results::ResultFile file = results::read_file(box_.path(name));
    EXPECT_FALSE(file.info.cut_short);
    std::ranges::stable_sort(file.records, {},
                             [](const Record& r) { return std::tie(r.n, r.instance, r.config); });
    return file.records;
  }

  /// `sat sat timeout`, by size and name.
  std::string statuses() const {
    std::string text;
    for (const Record& row : rows())
      text += (text.empty() ? "" : " ") + std::string(name(row.status));
    return text;
  }

  std::ptrdiff_t calls() const { return std::ranges::count(box_.read("calls"), '\n'); }

  /// Signals a bench of six sizes while it hangs on the fourth, then resumes it.
  void interrupt_and_resume(const std::string& signal, int status) const {
    suite("[[ $n -lt 4 || -e go ]] || exec sleep 200; echo SAT", "families.counter = '1..6'");
    const Outcome first = shell(R"(start_marked ltlrace bench s.toml --out r.csv; parent=$!
      await has_lines r.csv 4 && await has_marked 'sleep 200'; kill -)" +
                                signal + R"( $parent
      wait $parent; status=$?; await none_marked && exit $status)");
    EXPECT_EQ(first.status, status) << first.err;
    const std::string before = box_.read("r.csv");
    EXPECT_EQ(statuses(), "sat sat sat");
    EXPECT_EQ(shell("touch go; rm calls; ltlrace bench s.toml --out r.csv --resume").status, 0);
    EXPECT_TRUE(box_.read("r.csv").starts_with(before));
    EXPECT_EQ(statuses(), "sat sat sat sat sat sat");
    EXPECT_EQ(calls(), 3);
  }

  Sandbox box_;
};

}  // namespace ltlrace::test
