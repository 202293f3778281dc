#include <gmock/gmock.h>

#include "engine/syntax/print.h"
#include "engine/tests/processes.h"

namespace ltlrace::process_tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string shop =
    "activity Place order\nactivity Ship\nactivity Pay\n"
    "bind Place order: amount, org:group, urgent, unit price\nbind Ship: org:group\n"
    "amount: integer between 1 and 500\nunit price: float between -0.5 and 9.5\n"
    "org:group: Sales, R and D, ?, #\nurgent: true, false\n";

bool shop_has(const std::string& lines, const std::string& property) {
  return has_short_model(read_model("declare", shop + lines, property));
}

TEST(Declare, EachStateHasOneActivityAndValuesWithinTheirDomains) {
  EXPECT_TRUE(shop_has("", "Ship & X(Pay & amount = 500 & {unit price} = -0.5)"));
  EXPECT_FALSE(
      shop_has("", "F(Ship & Pay) | F(Pay & {Place order}) | F !(Ship | Pay | {Place order})"));
  EXPECT_FALSE(shop_has("", "F(amount < 1 | amount > 500 | {unit price} > 9.5)"));
  EXPECT_TRUE(shop_has("kind: real estate\n", "kind = {real estate}"));
  EXPECT_TRUE(shop_has("size: S, Sales\n", "size = {org:group}"));
  EXPECT_FALSE(shop_has("size: S, Sales\n", "size = {?} | {org:group} = {S}"));
}

TEST(Declare, ConditionsMeanWhatTheySay) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"A.amount>=250", "amount >= 250"},
      {"a.amount is not 3 AND A.amount < 5", "amount != 3 & amount < 5"},
      {"A.amount in (1, 7) or A.urgent is TRUE and A.amount = 2",
       "amount = 1 | amount = 7 | (urgent & amount = 2)"},
      {"A.org:group is R and D and A.urgent", "{org:group} = {R and D} & urgent"},
      {"(A.org:group is not ?) and not (A.org:group == \"#\")",
       "{org:group} = Sales | {org:group} = {R and D}"},
      {"A.org:group not in (Sales, R and D,#)", "{org:group} = {?}"},
      {"A.unit price * 2 > A.amount / 2", "4 * {unit price} > amount"},
  };
  for (const auto& [condition, meaning] : cases) {
    const std::string only_event = "{Place order} & wX False & ";
    const std::string meets = "(" + meaning + ")";
    const std::string fails = "!" + meets;
    EXPECT_FALSE(shop_has("Existence[Place order] |" + condition, only_event + fails)) << condition;
    EXPECT_FALSE(shop_has("Absence[Place order] |" + condition, only_event + meets)) << condition;
  }
}

TEST(Declare, OneLineBindsSeveralActivitiesAndBIsTheTarget) {
  const std::string lines = "bind Ship, Pay: amount\nResponse[Ship, Pay] | |B.amount = 3";
  EXPECT_TRUE(shop_has(lines, "Ship & amount = 4"));
  EXPECT_FALSE(shop_has(lines, "Ship & G(Pay -> amount != 3)"));
}

TEST(Declare, ShowsEventsWithTheirOwnAttributes) {
  EXPECT_EQ(
      shown_model(read_model(
          "declare",
          shop + "Init[Place order] |A.urgent and A.unit price = 2.25 and A.org:group is ? |\n"
                 "Chain Response[Place order, Ship] | |same org:group |",
          "G(amount = 7)")),
      "event  activity     attributes\n"
      "0      Place order  amount = 7, org:group = ?, urgent = true, unit price = 2.25\n"
      "1      Ship         (amount = 7), org:group = ?\n"
      "In brackets: the activity lacks this attribute, so its value is free.\n");
}

TEST(Declare, AnActivityKeepsANameThatOthersShare) {
  EXPECT_EQ(shown_model(read_model("declare", "activity CRP\nactivity B\nbind CRP: CRP\nCRP: A, B",
                                   "CRP & CRP_value = B_value")),
            "event  activity  attributes\n0      CRP       CRP = B\n");
}

TEST(Declare, ReadsFilesAsTheyAreSaved) {
  const std::string plain =
      "activity Step: 1, a\nactivity b #2\nbind b #2: n, m\nn: integer between 1 and 2\n"
      "m: integer between 1 and 2\nNot Co-Existence[Step: 1, a, b #2] | |T.n > 1 |";
  const std::string dressed =
      "# a comment\r\n\r\n ACTIVITY\tStep: 1, a \r\nActivity b #2 # the second\r\nBind b #2:n,m,\r"
      "n , m:Integer Between 1 AND 2\r\nnot_coexistence [ Step: 1, a,b #2 ]||t.n>1 # why\r\n";
  std::string utf16 = "\xFE\xFF";
  for (const char c : dressed) utf16 += {'\0', c};
  for (const std::string& text : {dressed, "\xEF\xBB\xBF" + dressed, utf16}) {
    const Input input = read_input(text, {.name = "MODEL.DECL"});
    EXPECT_EQ(print(input.problem), print(read_model("declare", plain).problem));
    EXPECT_EQ(warnings_of(input), "");
  }
}

TEST(Declare, AValueMayBeginWithNot) {
  const std::string status = "status: Not Started, Started, Done\nInit[Pay] |A.status is ";
  EXPECT_FALSE(shop_has(status + "Not Started", "status != {Not Started}"));
  EXPECT_TRUE(shop_has(status + "not Started", "status = Done"));
  EXPECT_FALSE(shop_has(status + "not Not Started", "status = {Not Started}"));
}

TEST(Declare, WarnsOfAValueThatIsNamedLikeAnAttribute) {
  const Input input = read_model("declare", shop + "role: clerk, boss\nclerk: Ana, Ben\n");
  EXPECT_THAT(warnings_of(input), HasSubstr("for the value, write 'clerk_value'"));
}

TEST(Declare, NamesEachSlip) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"Respons[Ship, Pay]",
       "m:10:1: error: 'Respons' is not a template of Declare; did you mean 'Response'?"},
      {"Response2[Ship, Pay]", "'Response2' is not a template"},
      {"Response[Ship, Pai]", "m:10:16: error: 'Pai' is not declared as an activity"},
      {"Response[Ship, Pay B]", "did you mean 'Pay'? An event gets no name of its own"},
      {"Response[Ship, {Pay, Ship}]", "a set of activities"},
      {"Response[Ship]", "takes two activities"},
      {"Init[Ship, Pay]", "takes one activity"},
      {"Init[Ship", "never closed"},
      {"Init[Ship] A.amount > 1", "expected '|'"},
      {"Absence0[Ship]", "N starts at 1"},
      {"Absence[Ship, 2]", "write 'AtMost2' or 'Absence2'"},
      {"Response[Ship, Pay] | | |0,10,s",
       "m:10:26: error: the time window '0,10,s' is not supported"},
      {"Existence[Ship] | |1,5,d", "the time window"},
      {"Init[Place order] |A.urgent || A.amount > 1 |", "write 'or'"},
      {"Init[Place order] |T.amount > 1", "cannot mention a target"},
      {"Init[Place order] |amount > 1", "such as A.amount"},
      {"Init[Place order] |A.amont > 1", "did you mean 'amount'?"},
      {"Init[Place order] |A.urgent is yes", "is true or false"},
      {"Init[Place order] |A.org:group > 1", "are not numbers"},
      {"Init[Place order] |A.org:group is Sales A.amount > 1", "is an 'and' or an 'or' missing?"},
      {"Precedence[Place order, Ship] |A.amount > 1", "A is 'Ship' here"},
      {"Precedence[Ship, Place order] | |B.org:group is ?", "B may mean either event"},
      {"Choice[Ship, Ship] | |same org:group", "relates no two events"},
      {"Succession[Place order, Ship] | |A.amount > 1", "mentions only A"},
      {"user: String", "is a type"},
      {"s: not yet, yet\nInit[Pay] |A.s is not yet", "may negate, or begin a value"},
      {"bind Shp: amount", "did you mean 'Ship'?"},
      {"amount: integer between 1 and 6", "has another domain already"},
      {"n: integer between 5 and 1", "no value lies in this range"},
      {"n: float between 0,5 and 1", "but found '0,5'"},
      {"n: integer from 1 to 5", "expected a range"},
      {"n: intger between 1 and 5", "a range starts with"},
      {"activty Cancel", "did you mean 'activity'?"},
  };
  for (const auto& [line, message] : cases)
    EXPECT_THAT(refusal("declare", shop + line), HasSubstr(message));
  EXPECT_THAT(refusal("declare", "Init[a]"), HasSubstr("has no activity"));
  EXPECT_THAT(refusal("declare", shop + "Init[x]\nInit[Pay]\nInit[y]"),
              AllOf(HasSubstr("m:10:6"), Not(HasSubstr("m:11")), HasSubstr("m:12:6")));
}

TEST(Declare, WarnsOfWhatMayNotBeMeant) {
  const auto warnings = [](const std::string& line) {
    return warnings_of(read_model("declare", shop + line));
  };
  EXPECT_EQ(warnings("Response[Ship, Pay] |A.org:group is Sales"), "");
  EXPECT_THAT(warnings("Init[Ship] |A.org:group is sales"), HasSubstr("did you mean 'Sales'?"));
  EXPECT_THAT(warnings("bind Pay: fee"), HasSubstr("'fee' has no domain"));
  EXPECT_THAT(warnings("fee: 1, 2"), HasSubstr("every activity has it"));
  EXPECT_THAT(warnings("Response[Pay, Pay]"), HasSubstr("its own target"));
  EXPECT_THAT(warnings("Choice[Ship, Pay] |A.org:group is ? | |"),
              HasSubstr("first activity only"));
}

TEST(Declare, EachConstraintIsAConjunctAtItsLine) {
  const Input input = read_model("declare", shop + "Init[Pay]\n\n  Succession[Ship, Pay]");
  const std::vector<Conjunct>& conjuncts = input.problem.conjuncts;
  EXPECT_EQ(conjuncts[conjuncts.size() - 2].line, 10);
  EXPECT_EQ(conjuncts.back().line, 12);
  EXPECT_EQ(conjuncts.back().column, 3);
}

}  // namespace
}  // namespace ltlrace::process_tests
