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

TEST(Declare, ConditionsMayCallEventsByTheirOwnNames) {
  const auto formula = [](const std::string& model) {
    return print(read_model("declare", model).problem);
  };
  const std::string bound = shop + "bind Pay: amount\n";
  EXPECT_EQ(formula(bound + "Precedence[Place order A, Pay B] |B.amount > 9 |A.amount >= B.amount"),
            formula(bound + "Precedence[Place order, Pay] |A.amount > 9 |T.amount >= A.amount"));
  const std::string bare = "activity a\nactivity b\n";
  EXPECT_EQ(formula(bare + "Response[a one, b two] |one.who is Al |two.n = 2 * one.n"),
            formula(bare + "Response[a, b] |A.who is Al |T.n = 2 * A.n"));
  EXPECT_THAT(warnings_of(read_model("declare", shop + "Response[Ship, Pay B]")),
              HasSubstr("'B' is read as a name for the event of 'Pay'"));
}

TEST(Declare, ATimeWindowBoundsTheDistanceToTheTarget) {
  const auto has = [](const std::string& line, const std::string& start, int seconds) {
    return shop_has(line,
                    start + " & X(wX False & {time:timestamp} = " + std::to_string(seconds) + ")");
  };
  for (const int seconds : {59, 60, 90, 91}) {
    const bool inside = seconds == 60 || seconds == 90;
    for (const std::string name : {"Response", "Chain Precedence", "Alternate Succession"})
      EXPECT_EQ(has(name + "[Ship, Pay] | | |1,1.5,m", "Ship & X Pay", seconds), inside) << name;
    EXPECT_EQ(has("Responded Existence[Pay, Ship] | | |60,90,s", "Ship & X Pay", seconds), inside);
    EXPECT_EQ(has("Not Response[Ship, Pay] | | |0,1,m", "Ship & X Pay", seconds), seconds > 60);
    EXPECT_EQ(has("Existence[Pay] | |60,90,s", "Ship", seconds), inside);
  }
  EXPECT_FALSE(shop_has("Init[Pay] | |0,1,d", "F(next({time:timestamp}) < {time:timestamp})"));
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
      {"Response[Ship x, Pay x]", "need different names"},
      {"Precedence[Place order A, Ship B] |A.amount > 1", "cannot mention 'A'"},
      {"Choice[Place order A, Ship] | |A.org:group is ?", "cannot mention 'A'"},
      {"Response[Ship, {Pay, Ship}]", "a set of activities"},
      {"Response[Ship]", "takes two activities"},
      {"Init[Ship, Pay]", "takes one activity"},
      {"Init[Ship", "never closed"},
      {"Init[Ship] A.amount > 1", "expected '|'"},
      {"Absence0[Ship]", "N starts at 1"},
      {"Absence[Ship, 2]", "write 'AtMost2' or 'Absence2'"},
      {"Response[Ship, Pay] | | |0,10,w", "m:10:31: error: the unit of a time window"},
      {"Existence[Ship] | |5,1,d", "no time lies in this window"},
      {"Existence[Ship] | |0,1,5,d", "as in '0,1.5,h'"},
      {"Existence[Ship] |0,1,d |A.org:group is ?", "nothing may follow"},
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
  EXPECT_EQ(conjuncts.back().name, "Succession[Ship, Pay]");
}

TEST(Declare, TwoSpellingsOfANumberAreTwoNames) {
  EXPECT_TRUE(
      shop_has("v: 2.1, 2.10\nExistence[Pay] |A.v is 2.10\nAbsence[Pay] |A.v is 2.1", "True"));
  EXPECT_TRUE(
      shop_has("v: 7, 07\nInit[Pay] |A.v in (07)\nResponse[Pay, Ship] | |different v", "True"));
  EXPECT_FALSE(shop_has("v: 1, 2, 2", "v > 2"));
}

TEST(Declare, RefusesAListThatMayBeMistyped) {
  const auto with = [](const std::string& domain) {
    return refusal("declare", shop + "v: " + domain + "\nResponse[Ship, Pay] | |different v");
  };
  for (const char* domain : {"1,000, 2,000", "1,000", "1,500,2,500", "0,5, 1,5", "$1,200, $3,400"})
    EXPECT_THAT(with(domain), HasSubstr("may be part of a number")) << domain;
  for (const char* domain : {"1..5", "1-5", "1 to 5", "[1, 5]", "{a, b}", "a; b", "1 2 3", "1, 2 3",
                             "1, 2, ..., 9", "red green", "a/b", ">0", "a, b #two"})
    EXPECT_THAT(with(domain), HasSubstr("would be read as one")) << domain;
  EXPECT_THAT(with("between 1 and 5"), HasSubstr("a range starts with"));
  EXPECT_THAT(with("integer between 1 and 2.000"), HasSubstr("may separate thousands"));
  for (const char* domain : {"1,2,3", "100,200,300", "0,1", "18-25, 26-35", "red green,",
                             R"("1,000", "2,000")", "1.2, 1.2.3", "Ana"})
    EXPECT_EQ(with(domain), "accepted") << domain;
  EXPECT_THAT(refusal("declare", shop + "Init[Place order] |A.amount in (1,000, 2)"),
              HasSubstr("may be part of a number"));
}

TEST(Declare, WarnsOfANumberOutsideItsDomain) {
  const auto warnings = [](const std::string& condition) {
    return warnings_of(read_model("declare", shop + "Init[Place order] |" + condition));
  };
  for (const char* condition : {"A.amount is 0", "501 = A.amount", "A.amount in (3, 2.5)",
                                "A.amount > 600", "0 >= A.amount"})
    EXPECT_THAT(warnings(condition), HasSubstr("is not in the domain of 'amount'")) << condition;
  EXPECT_EQ(warnings("A.amount > 0 and A.amount is 500 and A.amount < 2.5"), "");
}

TEST(Declare, AnExportWithoutDomainsHasEveryValue) {
  const std::string model =
      "/ a comment\nactivity a\nactivity b // another\n/* old:\nAbsence[a]\n*/\n"
      "Init[a] |A.x > 5 and A.x < 6 and A.org:group is R2 and A.late is true |\n"
      "Chain Response[a, b] | |T.org:group not in (R2, R3) and T.y = A.x and different who |";
  const auto has = [&](const std::string& property) {
    return has_short_model(read_model("declare", model, property));
  };
  EXPECT_TRUE(has("x = 5.5 & late & {org:group} = R2"));
  EXPECT_FALSE(has("X({org:group} = R3) | next(y) != x | next(who) = who"));
  EXPECT_THAT(warnings_of(read_model("declare", model)), HasSubstr("'x' is any real number"));
  const std::string start = "a,b,x,y,org:group,late,who\n1,0,5.5,,R2,true,Ana\n";
  EXPECT_EQ(on_log(read_model("declare", model), start + "0,1,,5.5,R9,,Ben\n"), "accepted");
  EXPECT_THAT(on_log(read_model("declare", model), start + "0,1,,5.5,R9,,Ana\n"),
              HasSubstr("rejected"));
  EXPECT_TRUE(shop_has("bind Pay: fee\nInit[Pay] |A.fee > 1000000", "True"));
}

const std::string covered =
    "activity Order\nactivity Pay\nactivity Note\nbind Order, Pay: amount\namount: integer between "
    "1 and 10000\n"
    "Response[Order, Pay] | |T.amount >= A.amount |\nAbsence10[Pay]\n";

TEST(Declare, NoLogOrPropertySeesAHelper) {
  const std::string start = "Order,Pay,Note,amount,threshold,count\n1,0,0,4,0,x\n";
  EXPECT_EQ(on_log(read_model("declare", covered), start + "0,1,0,5,0,y\n"), "accepted");
  EXPECT_THAT(on_log(read_model("declare", covered), start + "0,1,0,3,9,y\n"),
              HasSubstr("'{has a target}' (from line 6, column 1) is false in row 2"));
  EXPECT_THROW(read_model("declare", covered, "threshold > 0"), InputError);
  const std::string own = "var threshold : Int; G(threshold = 0) & Order";
  EXPECT_TRUE(has_short_model(read_model("declare", covered, own)));
  EXPECT_EQ(on_log(read_model("declare", covered, own), start + "0,1,0,5,0,y\n"), "accepted");
}

TEST(Declare, ALogNeedsNoValueForAnAttributeThatAnEventLacks) {
  const auto with = [](const std::string& cell, const std::optional<std::string>& property = {}) {
    return on_log(read_model("declare", covered, property),
                  "Order,Pay,Note,amount\n0,0,1," + cell + "\n0,1,0,5\n");
  };
  for (const char* cell : {"", "NA", "-", "0", "7"}) {
    EXPECT_EQ(with(cell), "accepted") << cell;
    EXPECT_EQ(with(cell, "G(Pay -> amount = 5) & next(amount) = 5"), "accepted") << cell;
    EXPECT_THAT(with(cell, "G(amount > 5)"), HasSubstr("rejected")) << cell;
  }
  EXPECT_EQ(with("7", "G(amount > 1)"), "accepted");
  for (const char* property : {"G(amount > 1)", "amount < 2 <-> Note", "X(prev(amount) = 1)"})
    EXPECT_THAT(with("", property), HasSubstr("row 2, column 'amount': error: the event lacks"))
        << property;
  EXPECT_EQ(on_log(read_model("declare", covered), "Order,Pay,Note\n0,0,1\n"), "accepted");
  EXPECT_THAT(on_log(read_model("declare", covered), "Order,Pay,Note,amount\n0,1,0,\n"),
              HasSubstr("the cell is empty, but 'Pay' has"));
  EXPECT_THAT(on_log(read_model("declare", covered), "Order,Pay,Note,amount\n0,1,0,0\n"),
              HasSubstr("rejected"));
}

TEST(Declare, AMisspeltActivityIsOfferedAnActivity) {
  try {
    read_model("declare", "activity Shipped\nv: Shiper, other", "F Shiped");
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), HasSubstr("did you mean 'Shipped'?"));
  }
}

}  // namespace
}  // namespace ltlrace::process_tests
