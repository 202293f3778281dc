// What an outside solver is given, and how its output is read.
#include <gtest/gtest.h>

#include "portfolio/outside/input.h"
#include "portfolio/outside/output.h"
#include "support/error.h"

namespace ltlrace::portfolio {
namespace {

Spool spool_of(std::string_view text, std::size_t head = megabyte, std::size_t tail = megabyte) {
  Spool spool(head, tail);
  for (std::size_t at = 0; at < text.size(); at += 5) spool.append(text.substr(at, 5));
  return spool;
}

std::string kept_of(const Spool& spool) {
  std::string text;
  spool.read([&](std::string_view block) { text += block; }, [&] { text += "..."; });
  return text;
}

const OutsideSolver talker = {"talker",       {"talker"},       true,
                              {"^SAT", {10}}, {"^UNSAT", {20}}, {"^DUNNO"}};

TEST(Spool, KeepsTheHeadAndTheTail) {
  EXPECT_EQ(kept_of(spool_of("0123456789abcdefg", 10, 7)), "0123456789abcdefg");
  const Spool longer = spool_of("0123456789abcdefghijklmnopq", 10, 7);
  EXPECT_EQ(kept_of(longer), "0123456789...klmnopq");
  EXPECT_EQ(longer.dropped(), 10U);
  std::string numbers;
  for (int i = 0; i < 40'000; ++i) numbers += std::to_string(i);
  EXPECT_TRUE(kept_of(spool_of(numbers)) == numbers);
}

TEST(SolverOutput, HalfALineIsNeverTakenForAnAnswer) {
  const SolverOutput cut =
      read_output(talker, spool_of("text\nmore text\nUNSAT\n", 5, 4), Spool(), 0);
  EXPECT_FALSE(cut.answers.any());
  EXPECT_EQ(cut.unread_bytes, 12U);
  EXPECT_FALSE(read_output(talker, spool_of("SAT"), Spool(), std::nullopt).answers.any());
  EXPECT_TRUE(read_output(talker, spool_of("SAT"), Spool(), 0).answers.sat);
}

TEST(SolverOutput, AnswerIsFoundAmongBinaryAndLongLines) {
  const std::string noise = std::string("a\0SAT\n", 6) + std::string(100'000, 'x') + "SAT\n";
  const Answers answers =
      read_output(talker, spool_of(noise + "UNSAT\r\n" + noise), Spool(), 0).answers;
  EXPECT_TRUE(answers.unsat);
  EXPECT_FALSE(answers.sat);
}

TEST(SolverOutput, ExitStatusIsAnAnswerUnlessTheSolverGaveUp) {
  EXPECT_TRUE(read_output(talker, Spool(), Spool(), 20).answers.unsat);
  const Answers both = read_output(talker, spool_of("SAT\n"), Spool(), 20).answers;
  EXPECT_TRUE(both.sat && both.unsat);
  EXPECT_FALSE(read_output(talker, spool_of("DUNNO\n"), Spool(), 10).answers.sat);
}

TEST(SolverOutput, ModelIsTheLastObjectWithStates) {
  OutsideSolver solver = talker;
  solver.prints_witness = true;
  const std::string model = "{\n \"size\": 1, \"states\": [{\"a\\\"}\": \"1\"}]}";
  const std::string text = R"(c {x} {"states": []})"
                           "\nSAT " +
                           model + R"( {"time": 3})";
  EXPECT_EQ(read_output(solver, spool_of(text), Spool(), 0).model, model);
}

TEST(Placeholders, AreFilledOnceAndLeaveOtherBracesAlone) {
  const Placeholders values = {{"file", "{n}"}, {"n", "5"}};
  EXPECT_EQ(fill_placeholders("{file} {{n}} ${n} {m} {n", values), "{n} {5} ${n} {m} {n");
  EXPECT_NO_THROW(check_placeholders("/x/{print}", values));
  EXPECT_THROW(check_placeholders("-T:{m}s", values), InputError);
}

TEST(InputFile, HornVerdictIsInvertedForSolversThatAnswerTheScript) {
  const auto inverts = [](const std::string& sat, const std::string& unsat,
                          const std::string& format) {
    const OutsideSolver solver = {
        .name = "s", .command = {}, .sat = {sat}, .unsat = {unsat}, .format = format};
    return InputFile(solver, {.text = "", .inverts_verdict = true}).inverts_verdict();
  };
  EXPECT_TRUE(inverts("^sat", "^unsat", ""));
  EXPECT_TRUE(inverts("^SAFE", "^UNSAFE", "horn"));
  EXPECT_FALSE(inverts("^unsat", "^sat", ""));
  EXPECT_FALSE(inverts("^SAT", "^UNSAT", ""));
}

}  // namespace
}  // namespace ltlrace::portfolio
