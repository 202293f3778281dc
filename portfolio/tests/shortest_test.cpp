#include "portfolio/race/shortest.h"

#include <gtest/gtest.h>

namespace ltlrace::portfolio {
namespace {

Result model_of(std::uint64_t states, bool checked = true) {
  return {{.status = Status::Sat, .length = states, .witness_checked = checked}};
}

Result no_model() { return {{.cause = UnknownCause::Bound, .provisional = true}}; }

TEST(MinimiseLength, FindsTheShortestInFewSearchesThatGiveTheLongestTheyMay) {
  for (const std::uint64_t shortest : {1U, 2U, 3U, 77U, 999'999U, 1'000'000U}) {
    Result model = model_of(1'000'000);
    int searches = 0;
    const LengthBound bound = minimise_length(model, [&](std::uint64_t states, bool) {
      ++searches;
      return states >= shortest ? model_of(states) : no_model();
    });
    EXPECT_EQ(model.reply.length, shortest);
    EXPECT_EQ(bound.least, shortest);
    EXPECT_LE(searches, shortest == 1'000'000 ? 1 : 42);
  }
}

TEST(MinimiseLength, SearchesWithoutAnAnswerProveNothing) {
  Result model = model_of(1000);
  const LengthBound bound = minimise_length(model, [](std::uint64_t states, bool) {
    return states < 10 ? no_model() : Result{{Status::Timeout, "timeout"}};
  });
  EXPECT_EQ(model.reply.length, 1000U);
  EXPECT_EQ(bound.least, 7U);
  EXPECT_EQ(bound.obstacle, "the search for one of at most 14 states failed (timeout)");
}

TEST(MinimiseLength, UncheckedModelDoesNotReplaceCheckedOne) {
  Result model = model_of(5);
  EXPECT_EQ(minimise_length(model, [](std::uint64_t, bool) { return model_of(1, false); }).least,
            1U);
  EXPECT_EQ(model.reply.length, 5U);
}

TEST(MinimiseLength, ContradictionIsWrong) {
  Result model = model_of(5);
  minimise_length(model, [](std::uint64_t, bool) { return Result{{Status::Unsat}}; });
  EXPECT_EQ(model.reply.status, Status::Wrong);
  model = model_of(100);
  minimise_length(model, [](std::uint64_t states, bool first) {
    return states == 2 ? no_model() : model_of(first ? states : 1);
  });
  EXPECT_EQ(model.reply.status, Status::Wrong);
}

}  // namespace
}  // namespace ltlrace::portfolio
