#include "portfolio/race/tasks.h"

#include <gtest/gtest.h>

#include <atomic>
#include <future>
#include <stdexcept>
#include <thread>

namespace ltlrace::portfolio {
namespace {

using namespace std::chrono_literals;

/// How many of the waiting tasks saw a later one run.
int waiters_that_see_a_later_task(int count) {
  std::promise<void> arrival;
  const std::shared_future<void> arrived = arrival.get_future();
  std::atomic<int> met = 0;
  Tasks waiters;
  waiters.run([&] {
    for (int i = 0; i < count; ++i) {
      waiters.start([&met, arrived] { met += arrived.wait_for(20s) == std::future_status::ready; });
      std::this_thread::sleep_for(20ms);  // Lets oneTBB's idle threads go to sleep.
    }
    Tasks others;
    others.run([&] { others.start([&] { arrival.set_value(); }); });
  });
  return met;
}

TEST(Tasks, ATaskGetsAThreadWhileAllOthersWait) {
  EXPECT_EQ(waiters_that_see_a_later_task(1), 1);
  EXPECT_EQ(waiters_that_see_a_later_task(8), 8);
}

TEST(Tasks, AFailureIsThrownOnceAllHaveEnded) {
  bool ended = false;
  Tasks tasks;
  const auto body = [&] {
    tasks.start([] { throw std::runtime_error("failed"); });
    tasks.start([&] {
      std::this_thread::sleep_for(50ms);
      ended = true;
    });
  };
  EXPECT_THROW(tasks.run(body), std::runtime_error);
  EXPECT_TRUE(ended);
}

TEST(Tasks, AFailureLetsTheOthersBeEnded) {
  std::promise<void> failure;
  std::future_status seen{};
  Tasks tasks([&] { failure.set_value(); });
  const auto body = [&] {
    tasks.start([] { throw std::runtime_error("failed"); });
    seen = failure.get_future().wait_for(60s);
  };
  EXPECT_THROW(tasks.run(body), std::runtime_error);
  EXPECT_EQ(seen, std::future_status::ready);
}

}  // namespace
}  // namespace ltlrace::portfolio
