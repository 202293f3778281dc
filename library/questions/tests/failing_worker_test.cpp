// A script stands in for the worker that decides soundness. The portfolio's workers are real.
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "library/questions/tests/net_text.h"
#include "tests/paths.h"

namespace ltlrace::soundness {
namespace {

/// `script` is what the worker does, where `real` runs the true one.
Soundness with_worker(const std::string& script, const std::string& net, double seconds) {
  const std::string path = testing::TempDir() + "ltlrace-worker-" + std::to_string(getpid());
  std::ofstream(path) << fmt::format(
      "#!/bin/bash\n[[ $1 == worker ]] && exec '{0}' \"$@\"\nreal() {{ '{0}' {1} any; }}\n{2}\n",
      test::program(), worker_command, script);
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  Soundness answer = analyze_net(net, {.name = "net.pnml"}, {path, {portfolio::Seconds(seconds)}});
  std::filesystem::remove(path);
  return answer;
}

TEST(FailingWorker, LeavesWhatItHadFoundAndIsReported) {
  const std::string net = net_text({{"a", "i", "p"}, {"b", "p", "o"}, {"never", "i p", "o"}});
  // The last finding is that of the dead transition, which the portfolio makes up for.
  const Soundness late = with_worker("real | sed '$d'; kill -SEGV $$", net, 60);
  EXPECT_EQ(late.can_complete, true);
  EXPECT_EQ(late.transitions[2].fires, false);
  const Soundness early = with_worker("kill -SEGV $$", net, 60);
  EXPECT_EQ(early.can_complete, std::nullopt);
  EXPECT_EQ(early.completes_properly, true);
  EXPECT_EQ(early.transitions[1].fires, true);
  EXPECT_THAT(early.obstacle, testing::HasSubstr("crashed with signal 11"));
}

TEST(FailingWorker, LeavesDeadlocksAndLeftoversToThePortfolio) {
  const Soundness answer = with_worker("exit 1", net_text({{"a", "i", "p o"}}), 60);
  ASSERT_TRUE(answer.stuck && answer.leftover);
  EXPECT_THAT(answer.leftover->explanation[0], testing::HasSubstr("a token in 'p'"));
}

TEST(FailingWorker, IsEndedIfItHangs) {
  const Soundness answer = with_worker("exec sleep 1000", net_text({{"a", "i", "o"}}), 0.3);
  EXPECT_EQ(answer.is_sound(), std::nullopt);
  EXPECT_EQ(answer.obstacle, "timeout");
}

}  // namespace
}  // namespace ltlrace::soundness
