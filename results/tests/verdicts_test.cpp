// Telling which runs cannot be trusted.
#include "results/file/verdicts.h"

#include <gtest/gtest.h>

#include "results/file/error.h"
#include "results/tests/files.h"

namespace ltlrace::results {
namespace {

TEST(Verdicts, AFaultIsToldFromOtherWaysOfDroppingOut) {
  const auto is_fault = [](const char* detail) {
    Record run;
    run.detail = detail;
    return fault_of(run).has_value();
  };
  for (const char* detail :
       {"a/z3 dropped out: internal fault: its witness is wrong",
        "timeout; a/z3: internal fault: x", "internal fault: x",
        "timeout; a/z3: crashed with signal 11",
        "b dropped out: out of memory: the limit is 1 GB; a/z3 dropped out: crashed with signal 6",
        "a/z3 dropped out: no verdict, and exit status 1"}) {
    EXPECT_TRUE(is_fault(detail)) << detail;
  }
  for (const char* detail : {"", "timeout; a/z3: it gave up", "a/z3 dropped out: out of memory",
                             "rival dropped out: no verdict, and exit status 1"}) {
    EXPECT_FALSE(is_fault(detail)) << detail;
  }
}

TEST(Verdicts, OnlyEvidenceOnOneSideSettlesAContradiction) {
  const auto judged = [](const char* witness, const char* certified) {
    ResultFile file = {"", {}, {test::sat_run("a", "x", 1), test::sat_run("a", "y", 1)}};
    if (witness != nullptr) {
      file.records[0].length = 1;
      file.records[0].detail = witness;
    }
    file.records[1].status = Status::Unsat;
    file.records[1].certified = certified;
    std::string words;
    settle_verdicts({&file, 1});
    for (const Record& run : file.records)
      words += is_disputed(run) ? "disputed " : is_wrong(run) ? "wrong " : "right ";
    return words;
  };
  EXPECT_EQ(judged("", ""), "right wrong ");
  EXPECT_EQ(judged(nullptr, "yes"), "wrong right ");
  EXPECT_EQ(judged(nullptr, "no"), "disputed disputed ");
  EXPECT_EQ(judged("the witness is unchecked: forall", ""), "disputed disputed ");
  EXPECT_EQ(judged("", "yes"), "disputed disputed ");
}

TEST(Verdicts, ADisputeEndsWithTheRowThatRaisedIt) {
  ResultFile file = {"", {}, {test::sat_run("a", "x", 1), test::sat_run("a", "y", 1)}};
  file.records[0].detail = "a remark";
  file.records[1].status = Status::Unsat;
  settle_verdicts({&file, 1});
  file.records.pop_back();
  settle_verdicts({&file, 1});
  EXPECT_EQ(file.records[0].detail, "a remark");
}

TEST(Limits, AStreamWithoutAnEndIsRefused) {
  LimitedReader reader({"/dev/zero"}, 1 << 20);
  try {
    reader.read("/dev/zero", [](Record&&) {});
    ADD_FAILURE();
  } catch (const Error& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "too large: the limit is 1 MB", error.what());
  }
}

}  // namespace
}  // namespace ltlrace::results
