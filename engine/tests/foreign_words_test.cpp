#include <gtest/gtest.h>

#include "engine/syntax/parse.h"
#include "engine/tests/texts.h"

namespace ltlrace::test {
namespace {

TEST(ForeignWords, AConstantOfAnotherToolGetsItsRemedy) {
  expect_one_warning({{"last & X a", "'last' is read as a free proposition: write 'wX False'"},
                      {"F LAST", "write 'wX False'"},
                      {"F end", "write 'wX False'"},
                      {"G tt", "write 'True'"},
                      {"F ff", "write 'False'"},
                      {"F FF", "write 'False'"},
                      {"tRUE", "write 'True'"},
                      {"O(start & a)", "write 'Z False'"},
                      {"x = 2 * pi", "write a numeral"}});
}

TEST(ForeignWords, AFunctionOfAnotherToolGetsItsRemedy) {
  expect_one_warning({{"x = pre(x) + 1", "write 'prev'"},
                      {"once(p) & p", "write 'O'"},
                      {"Historically(p) & p", "write 'H'"},
                      {"WX(p) & p", "write 'wX'"},
                      {"WY(p) & p", "write 'Z'"},
                      {"AG(p) & p", "write 'G'"},
                      {"EBF(p) & p", "F[0,3]"},
                      {"floor(x) > x", "write to_int(x)"},
                      {"ite(p, 1, 2) = 3", "write if c then a else b"},
                      {"let(x, 1) = 3", "define"},
                      {"MAX(x, y) < x", "define max(a, b)"},
                      {"distinct(x, x)", "write x != y"},
                      {"init(x) = 0", "first state"},
                      {"select(a, 1) = 2", "write a[i]"},
                      {"bvadd(x, 1) = 2", "no bit-vectors"},
                      {"sin(x) > 1", "not built in"}});
  expect_errors({{"y = 0 fby x", "G(wnext(y) = b)"},
                 {"p since q", "write p S q"},
                 {"pre x = 1", "write 'prev'"},
                 {"let a = 1 in a", "define"},
                 {"once(p & q)", "write 'O'"}});
}

TEST(ForeignWords, OperatorsThatRunTogetherAreShownApart) {
  expect_one_warning({{"aUb", "write 'a U b'"},
                      {"G(a -> Fb)", "write 'F b'"},
                      {"GFready", "write 'G F ready'"},
                      {"p1RXp2", "write 'p1 R X p2'"},
                      {"aUbWc", "write 'a U b W c'"},
                      {"WXa", "write 'wX a'"},
                      {"aU(b) & b", "write 'a U'"},
                      {"req & ack & reqUack", "write 'req U ack'"},
                      {"Ready & XReady", "write 'X Ready'"},
                      {"Gfalse", "write 'G false'"}});
}

TEST(ForeignWords, OrdinaryAndDeclaredNamesGetNoWarning) {
  for (const char* text :
       {"G(start -> F stop) & init & first", "start < end & last > 0 & min <= count & tt = ff + 1",
        "once & current & store & select & floor & pre", "Go & Ok & On & Fuel & Hot & Open & Green",
        "isUp & xUp & doWork & hasRun & aSet & doorWidth & door & X1 & FULL & SLC0 & BtoSZCACK0",
        "xMx > Fx + Hz", "P(x) & E(x, y) & A(x) & salary(x) > sum(x, y)",
        "var last, aUb : Bool; fun floor(Int) : Int; last & aUb & floor(1) = 2",
        "{last} & {aUb} & {pre}(x) = 1",
        "define last := wX False; define abs(a) := a; last & abs(p)", "forall end : Bool . end"}) {
    EXPECT_EQ(parse(text).warnings, std::vector<std::string>()) << text;
  }
}

}  // namespace
}  // namespace ltlrace::test
