// Logs of cases, and monitors, over arrays and bit-vectors.
#include <gmock/gmock.h>

#include <random>

#include "engine/logs/log.h"
#include "engine/solve.h"
#include "engine/syntax/parse.h"
#include "library/questions/tests/log_questions.h"
#include "support/error.h"

namespace ltlrace::log_tests {
namespace {

const std::string shop =
    "sort Item; var stock : Array[Item, Int]; var item : Item; var w : Bits[4]; ";

std::string outlooks(const std::string& formula, const std::string& rows) {
  std::string text;
  for (const monitoring::Outlook& outlook : monitored(as_formula, formula, rows))
    text.append(text.empty() ? "" : ", ").append(outlook.words());
  return text;
}

TEST(TheoryCaseLog, EachCaseHasItsOwnElements) {
  const Checked found = checked(as_formula, shop + "G(Take -> stock[item] > 0) & G(w != 3)",
                                "case:concept:name,concept:name,item,stock,w\n"
                                "1,Take,pear,[pear := 1; else 0],1\n"
                                "2,Take,fig,[pear := 1; else 0],2\n"
                                "1,Look,,,0xF\n"
                                "3,Take,pear,NA,2\n"
                                "4,Look,,,0b11\n");
  EXPECT_EQ(found.letters(), "ARRR");
}

TEST(TheoryCaseLog, ReadsEntriesFromColumnsAndArraysFromXes) {
  const std::string formula = shop + "G(forall k : Item . (stock[k] >= 0))";
  const std::string header = "case:concept:name,stock[pear],stock[fig]\n";
  EXPECT_EQ(checked(as_formula, formula, header + "1,1,2\n2,0,-1\n").letters(), "AR");
  EXPECT_THROW(checked(as_formula, formula, header + "1,1,\n"), InputError);
  EXPECT_THROW(checked(as_formula, shop + "stock[item] = 0", "item," + header + "plum,1,1,2\n"),
               InputError);
  EXPECT_EQ(
      checked(as_formula, formula,
              R"(<log><trace><event><string key="stock" value="[fig := 1, else 0]"/></event></trace>
                       <trace><event><string key="stock" value="[fig := 1, else -1]"/></event></trace></log>)")
          .letters(),
      "AR");
}

TEST(TheoryMonitor, LooksAhead) {
  EXPECT_EQ(outlooks(shop + "G(wnext(w) = w + 1) & F(w = 2)", "w\n14\n15\n0\n1\n2\n2\n"),
            "violated so far, violated so far, violated so far, violated so far, satisfied so far, "
            "violated");
  EXPECT_EQ(outlooks(shop + "G(wnext(stock) = stock[item := stock[item] - 1])",
                     "item,stock[pear],stock[else]\npear,1,0\npear,0,0\npear,0,0\n"),
            "satisfied so far, satisfied so far, violated");
  EXPECT_EQ(outlooks("enum E { A, B }; var a : Array[E, Int]; F(forall k : E . (a[k] > 0))",
                     "a[A],a[B]\n1,0\n1,1\n"),
            "violated so far, satisfied");
}

TEST(TheoryMonitor, SaysWhereItCannotTell) {
  EXPECT_EQ(outlooks(shop + "F(w < 0)", "w\n1\n"), "violated so far ?");
  EXPECT_THROW(outlooks(shop + "G(stock[item] > 0)", "item,stock[pear]\npear,1\n"), InputError);
}

/// Each verdict is compared with `check`, on the rows so far and on all that go two rows further.
TEST(TheoryMonitor, AgreesWithTheEvaluator) {
  const std::string header = "w,a[false],a[true]\n";
  const std::array<std::string, 4> letters = {"0,0,0\n", "1,0,1\n", "2,1,0\n", "3,1,1\n"};
  std::mt19937 random(1);
  std::size_t permanent = 0;
  for (const char* body :
       {"G(wnext(w) != w)", "F(next(next(w)) = w + 2)", "G(wprev(a) != a | w = 0)",
        "w < 3 U (a[True] & Y(a[False]))", "G(next(prev(w)) >= 1 | wX False)",
        "G(forall p : Bool . (a[p] -> wX !a[p]))", "F(wnext(a)[a[True]] & next(w) = prev(w))",
        "X(w = 1) <-> F[1,2](a = [else True])"}) {
    const std::string formula = std::string("var w : Bits[2]; var a : Array[Bool, Bool]; ") + body;
    Problem problem = parse(formula);
    const auto holds = [&](const std::string& log) {
      return check(problem, read_log(log, "log", problem)).status == CheckStatus::Accepted;
    };
    std::vector<std::string> rows;
    std::string all = "case:concept:name," + header;
    for (std::size_t i = 0; i < 30; ++i)
      all += std::to_string(i / 5) + "," + rows.emplace_back(letters[random() % letters.size()]);
    const std::vector<monitoring::Outlook> found =
        monitored(as_formula, formula, all, monitoring::Seconds(0.02));
    std::string log;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      log = (i % 5 == 0 ? header : log) + rows[i];
      ASSERT_EQ(found.at(i).satisfied, holds(log)) << body << '\n' << log;
      if (found[i].permanent != true) continue;
      ++permanent;
      for (const std::string& first : letters) {
        const std::string longer = log + first;
        EXPECT_EQ(holds(longer), found[i].satisfied) << body << '\n' << longer;
        for (const std::string& second : letters)
          EXPECT_EQ(holds(longer + second), found[i].satisfied) << body << '\n' << longer << second;
      }
    }
  }
  EXPECT_GT(permanent, 0U);
}

}  // namespace
}  // namespace ltlrace::log_tests
