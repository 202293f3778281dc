#include "portfolio/process/input_file.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "portfolio/process/process.h"
#include "support/error.h"
#include "support/input_size.h"

namespace ltlrace::portfolio {
namespace {

constexpr std::size_t too_long = max_formula_bytes + 1;

TEST(Evidence, OnlyAWitnessInJsonMayBeLongerThanAFormula) {
  const MemoryFile witness("\xEF\xBB\xBF\n {");
  const MemoryFile log("x,y\n");
  for (const MemoryFile* file : {&witness, &log}) {
    ASSERT_EQ(truncate(file->path().c_str(), too_long), 0);
  }
  EXPECT_EQ(Evidence(witness.path()).text().size(), too_long);
  EXPECT_THROW(Evidence(log.path()).text(), InputError);
}

TEST(Evidence, LongWitnessMayComeThroughAPipe) {
  const std::string command = "printf {; head -c " + std::to_string(too_long) + " /dev/zero";
  const auto close = [](FILE* stream) { pclose(stream); };
  const std::unique_ptr<FILE, decltype(close)> pipe(popen(command.c_str(), "r"));
  EXPECT_EQ(Evidence("/dev/fd/" + std::to_string(fileno(pipe.get()))).text().size(), too_long + 1);
}

}  // namespace
}  // namespace ltlrace::portfolio
