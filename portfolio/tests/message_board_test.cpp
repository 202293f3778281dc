#include "portfolio/worker/message_board.h"

#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include "portfolio/tests/racing.h"

namespace ltlrace::portfolio {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST(MessageBoard, GivesEachMessageOnceToEachOtherMemberEvenIfItsSenderHasDied) {
  const MessageBoard board;
  const pid_t sender = fork();
  if (sender == 0) {
    const auto own = board.mailbox(max_members - 1);
    own->post("one");
    own->post("two");
    raise(SIGKILL);
  }
  waitpid(sender, nullptr, 0);
  const auto first = board.mailbox(0);
  first->post("three");
  EXPECT_THAT(first->collect(), ElementsAre("one", "two"));
  EXPECT_THAT(first->collect(), IsEmpty());
  EXPECT_THAT(board.mailbox(1)->collect(), ElementsAre("three", "one", "two"));
}

TEST(MessageBoard, LosesOnlyTheMessagesOfOneThatFloodsIt) {
  const MessageBoard board;
  const auto flooder = board.mailbox(0);
  flooder->post(std::string(MessageBoard::log_bytes, 'x'));
  for (int i = 0; i < 100'000; ++i) flooder->post("noise");
  board.mailbox(1)->post("news");
  const std::vector<std::string> messages = board.mailbox(2)->collect();
  EXPECT_EQ(messages.size(), MessageBoard::log_messages + 1);
  EXPECT_EQ(messages.back(), "news");
}

TEST(MessageBoard, ThatIsOverwrittenIsReadWithinItsBounds) {
  const MessageBoard board;
  std::ranges::fill(board.memory(), '\xff');
  EXPECT_THAT(board.mailbox(0)->collect(), IsEmpty());
  board.mailbox(1)->post("news");
  EXPECT_THAT(board.mailbox(0)->collect(), ElementsAre("news"));
}

TEST(MessageBoard, CarriesAnInvariantBetweenTheMembersOfARace) {
  // It takes a bound on x, which only the first seeks, and a remainder of y, which only the second
  // does.
  Query query = {.text =
                     "x = 0 & y = 0 & F(x = -5 | y = 1001) & G(wnext(y) = y + 2 * d & "
                     "(wnext(x) = x | wnext(x) = x + 1 | wnext(x) = 2 * x + 3 * e & e >= 0))"};
  const auto plan = [](const std::string& sharing) -> Plan {
    return {worker("induction/z3:invariants=none,bounds=on,sharing=" + sharing),
            worker("induction/z3:invariants=none,remainders=on,sharing=" + sharing)};
  };
  EXPECT_EQ(race(plan("on"), query, within()).reply.status, Status::Unsat);
  query.bound = 12;
  EXPECT_EQ(race(plan("off"), query, within()).reply.cause, UnknownCause::Bound);
}

}  // namespace
}  // namespace ltlrace::portfolio
