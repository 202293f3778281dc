// Values, terms, loading, deciding and analyzing.
#include <cmath>

#include "library/tests/fixture.h"

namespace ltlrace::test {
namespace {

using Formulas = Sandboxed;

Term op(const char* name, const std::vector<Term>& operands) { return Term::apply(name, operands); }
Verdict verdict_of(const Term& term) { return decide(build(term)).verdict; }

TEST_F(Formulas, ValuesAreExact) {
  EXPECT_EQ(Value(UINT64_MAX).str(), "18446744073709551615");
  EXPECT_FALSE(Value(UINT64_MAX).fits_int64());
  EXPECT_EQ(Value(INT64_MIN).to_int64(), INT64_MIN);
  EXPECT_EQ(Value::real("-0.25"), Value::real("-2/8"));
  EXPECT_EQ(Value::real("-0.25").numerator(), "-1");
  EXPECT_EQ(Value::real("-0.25").denominator(), "4");
  EXPECT_EQ(Value::real("-1/3").to_double(), -1.0 / 3);
  EXPECT_EQ(Value::real("1e-300").to_double(), 1e-300);
  EXPECT_NE(Value::real("1"), Value(1));
  EXPECT_NE(Value(true), Value(1));
  EXPECT_EQ(Value(std::nan("")), Value());
  EXPECT_EQ(Value::array(0, {{"a", 2}}).str(), "[a := 2, else 0]");
  EXPECT_NE(Value::array(0, {{1, 2}}), Value::array(0, {{1, 3}}));
  EXPECT_NE(Value::bits(4, "3"), Value::bits(5, "3"));
  EXPECT_ERROR(Value::bits(4, "16"), "4 bits");
  EXPECT_ERROR(Value::integer("1/2"), "no integer");
  EXPECT_ERROR(Value::real("1/0"), "no number");
  EXPECT_ERROR(Value("x").to_int64(), "'x' is no integer");
  EXPECT_ERROR(Value().to_bool(), "missing");
  EXPECT_EQ(Type::array(Type::integer(), Type::bits(8)).name(), "Array[Int, Bits[8]]");
  EXPECT_NE(Type::enumeration("E", {"a"}), Type::enumeration("E", {"b"}));
  EXPECT_ERROR(Type::integer().width(), "no bit-vector");
}

TEST_F(Formulas, AModelHasTypedValues) {
  const Formula formula = parse(R"(
      enum Door { Open, {1} };  sort Job;
      var door : Door;  var n : Int;  var r : Real;  var w : Bits[70];  var job : Job;
      var stock : Array[Door, Real];  const c : Int;  fun f(Int) : Real;
      p & door = {1} & n = 100000000000000000000000 & r = 2 & w + 1 = 0 & c = -3 & f(c) = 0.5 &
      stock[Open] = 1/3 & stock[{1}] = 1/3 & job = job & wX False)");
  const Decision decision = decide(formula);
  ASSERT_TRUE(decision.model) << decision.detail << decision.model_failure;
  const Witness& model = *decision.model;
  EXPECT_TRUE(decision.checked);
  EXPECT_EQ(model.size, 1U);
  EXPECT_EQ(model.at("p"), Values{true});
  EXPECT_EQ(model.at("door"), Values{"1"});
  EXPECT_EQ(model.at("n"), Values{Value::integer("100000000000000000000000")});
  EXPECT_EQ(model.at("r"), Values{Value::real("2")});
  EXPECT_EQ(model.at("w"), Values{Value::bits(70, "1180591620717411303423")});
  EXPECT_THAT(model.at("job")[0].str(), HasSubstr("Job#"));
  for (const char* index : {"Open", "1"}) {
    Value entry = model.at("stock")[0].otherwise();
    for (const auto& [key, element] : model.at("stock")[0].exceptions()) {
      if (key == index) entry = element;
    }
    EXPECT_EQ(entry, Value::real("1/3"));
  }
  EXPECT_EQ(model.constants, (Row{{"c", -3}}));
  const Interpretation& f = model.functions.at(0);
  Value result = f.otherwise;
  for (const auto& [arguments, value] : f.table) {
    if (arguments == Values{-3}) result = value;
  }
  EXPECT_EQ(result, Value::real("1/2"));
  EXPECT_THAT(model.text, HasSubstr("c = -3"));
  EXPECT_EQ(check(formula, {.text = model.json}).status, Acceptance::Accepted);
  EXPECT_ERROR(model.at("q"), "'q'");
}

TEST_F(Formulas, AFarModelHasItsLoopsAsJson) {
  const Formula formula = generate("counter", 1'000'000'000);
  const Witness model = decide(formula).model.value();
  EXPECT_GT(model.size, 1'000'000'000U);
  EXPECT_TRUE(model.variables.empty());
  EXPECT_EQ(check(formula, {.text = model.json}).status, Acceptance::Accepted);
}

TEST_F(Formulas, AModelComesInTheFormThatIsAskedFor) {
  const Source source("x = 7 & wX False");
  EXPECT_FALSE(decide(source, {.model = ModelForm::None}).model);
  EXPECT_EQ(decide(source, {.model = ModelForm::Text}).model.value().text, "state  x\n0      7\n");
  std::string seen;
  const Decision decision = decide(
      source,
      {.model = ModelForm::Text,
       .on_verdict = [&](const Decision& early) { seen += early.status + '\n'; },
       .on_model_text = [&](const std::string& block) { return !seen.append(block).empty(); }});
  EXPECT_EQ(seen, "sat\nstate  x\n0      7\n");
  EXPECT_FALSE(decision.model);
}

TEST_F(Formulas, NamesAreNeverSyntax) {
  const Texts names = {"G",          "if",
                       "then",       "next",
                       "True",       "x} | True | {y",
                       "a\\",        "a\\}",
                       "two\nlines", "# expect: unsat",
                       " ",          "tab\t",
                       "größe",      "1",
                       "shared_1",   "var",
                       "Int",        "bvand"};
  std::vector<Term> equations;
  equations.reserve(names.size());
  for (const std::string& name : names)
    equations.push_back(Term::variable(name, Type::integer()) == equations.size());
  const Formula formula = build(op("&", equations));
  EXPECT_EQ(formula.expected(), std::nullopt);
  EXPECT_EQ(formula.warnings(), Texts());
  const Witness model = decide(formula).model.value();
  for (std::size_t i = 0; i < names.size(); ++i) {
    EXPECT_EQ(formula.symbols().at(i).name, names[i]);
    EXPECT_EQ(model.at(names[i]).at(0), Value(i));
  }
  const Type odd = Type::enumeration("a }; b", {"}", ", x"});
  const Term choice = Term::variable("c", odd) != Term("}", odd);
  EXPECT_EQ(decide(build(choice)).model.value().at("c").at(0), Value(", x"));
  EXPECT_ERROR(Term::variable(""), "empty");
  EXPECT_ERROR(Term::variable("\xFF"), "UTF-8");
  EXPECT_ERROR(build(Term::variable("é") && !Term::variable("e\u0301")), "would be one");
  EXPECT_ERROR(build(Term::variable("x") && Term::variable("x", Type::integer()) > 0),
               "two meanings");
}

TEST_F(Formulas, TermsMeanWhatTheirTextsDo) {
  const Term p = Term::variable("p");
  const Term x = Term::variable("x", Type::integer());
  const Term r = Term::variable("r", Type::real());
  const Term w = Term::variable("w", Type::bits(8));
  const Type table = Type::array(Type::integer(), Type::real());
  const Term a = Term::variable("a", table);
  const Symbol f = {"f", Symbol::Role::Function, Type::integer(), {Type::integer()}};
  const std::vector<std::pair<Term, std::string>> pairs = {
      {-x * 2 - -3 <= op("mod", {x, 4}), "-x * 2 + 3 <= x mod 4"},
      {r / 2 == 0.1 || r > Value::real("-1/3"), "r = 0.2 | 3 * r > -1"},
      {op("ite", {p, x, 1}) > 1, "p & x > 1"},
      {Term::apply("F", {p}, {1, 2}), "X p | X X p"},
      {Term::apply("U", {p, x > 0}, {0, 1}), "x > 0 | (p & X(x > 0))"},
      {Term::apply("wX", {p}, {2}), "wX wX p"},
      {op("->", {op("->", {p, false}), op("wnext", {x}) == x}), "p | wnext(x) = x"},
      {op("&", {}) && !op("|", {}) && op("+", {x, x, x}) == op("*", {}), "3 * x = 1"},
      {op("bvand", {w, Value::bits(8, "15")}) == 3, "Bits.extract(3, 0, w) = 3"},
      {Term::apply("extract", {w}, {7, 7}) == Value::bits(1, "1"), "w >= 128"},
      {op("select", {op("store", {a, 1, r}), x}) == 2, "if x = 1 then r = 2 else a[x] = 2"},
      {op("select", {Term(Value::array(0, {{1, 0.5}}), table), x}) > 0, "x = 1"},
      {Term::exists({x}, x + x == Term::call(f, {0})) && x > 0, "f(0) mod 2 = 0 & x > 0"},
      {Term::forall({r}, r < 0 || r >= x), "x <= 0"}};
  for (const auto& [term, text] : pairs) {
    const Formula same = parse(
        "var x : Int; var r : Real; var w : Bits[8]; var a : Array[Int, Real]; fun f(Int) : Int; "
        "var p : Bool;" +
        text);
    const Term negated = Term::named("claim");
    EXPECT_EQ(verify(parse("var x : Int; var r : Real; var w : Bits[8]; var a : Array[Int, Real]; "
                           "fun f(Int) : Int; var p : Bool; define claim := " +
                           text + "; True"),
                     property_text(op("<->", {term, negated}), same), {.time_limit = 20s})
                  .validity,
              Validity::Valid)
        << text;
  }
  EXPECT_EQ(
      verdict_of(Term::constant("c", Type::integer()) == 1 && op("X", {Term::named("c") == 2})),
      Verdict::Unsat);
  EXPECT_EQ((p && x > 1).str(), "(p & (x > 1))");
  EXPECT_ERROR(op("p) | (", {p}), "no operator");
  EXPECT_ERROR(op("U", {p}), "1 operand");
  EXPECT_ERROR(build(p + 1 > 0), "'p'");
  EXPECT_ERROR(Term("Ajar", Type::enumeration("Door", {"Open"})), "no value of 'Door'");
  EXPECT_ERROR(Term::forall({x + 1}, p), "binds variables");
}

TEST_F(Formulas, DeepAndSharedTermsStaySmall) {
  Term sum = Term::variable("x", Type::integer());
  for (int i = 0; i < 100; ++i) sum = op("ite", {Term::variable("shared_1"), sum, -sum});
  EXPECT_LT(build(sum > 0).text().size(), 20'000U);
  Term chain = Term::variable("p");
  for (int i = 0; i < 100'000; ++i) chain = !chain;
  EXPECT_EQ(chain.str().size(), 400'001U);
}

TEST_F(Formulas, CoresAndAnalysesNameRequirements) {
  const Term x = Term::variable("x", Type::integer());
  const Formula formula = build_requirements({{"low; high", op("G", {x < 5})},
                                              {"other", Term::variable("p")},
                                              {"high", op("F", {x > 9})}});
  const Decision decision = decide(formula, {.core = true, .certificate = true});
  ASSERT_EQ(decision.core.size(), 2U);
  EXPECT_EQ(decision.core[0].name, "low; high");
  EXPECT_EQ(decision.core[1].formula, "F(x > 9)");
  const Evidence proof = {.text = decision.certificate.value().script};
  EXPECT_EQ(check_certificate(formula, proof).status, Acceptance::Accepted);
  EXPECT_ERROR(check_certificate(formula, {.text = "(assert"}), "evidence:1");
  const Analysis analysis = analyze(formula);
  EXPECT_EQ(analysis.result, "INCONSISTENT");
  EXPECT_EQ(analysis.consistency.value().conflict, (std::vector<std::size_t>{0, 2}));

  const Source rules("require weak := G(x > 0); require strong := G(x > 1) & G(a -> F b);");
  const Consistency flaws = analyze(rules, {.trace_format = "csv"}).consistency.value();
  EXPECT_TRUE(flaws.requirements.at(0).redundant.is_shown());
  EXPECT_EQ(check(rules, {.text = flaws.requirements.at(1).trace.value().text}).status,
            Acceptance::Accepted);
  EXPECT_ERROR(analyze(rules, {.trace_format = "pdf"}), "csv, xes");
}

TEST_F(Formulas, BoundsAndShortestModels) {
  const Source source("x = 0 & G(wnext(x) = x + 1) & F(x >= 5)");
  EXPECT_EQ(decide(source, {.bound = 3}).cause, Cause::GaveUp);
  const Decision decision = decide(source, {.config = "doubling/z3", .shortest = true});
  EXPECT_TRUE(decision.shortest.value().proved);
  EXPECT_EQ(decision.model.value().at("x"), (Values{0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(decision.members.at(0).config, decision.config);
  EXPECT_ERROR(decide(Source("p &")), "formula:1:4");
  EXPECT_ERROR(decide(source, {.optimize = true}), "PDDL");
  EXPECT_ERROR(decide(source, {.cores = 0}), "--cores");
}

TEST_F(Formulas, LoadsVerifiesAndAnalyzesANet) {
  const Formula net = load(example("leave.pnml"));
  EXPECT_EQ(net.format(), "pnml");
  EXPECT_EQ(verify(net, "G(days <= 30)").validity, Validity::Valid);
  const Term days = Term::variable("days", Type::integer());
  const Verification refuted = verify(net, property_text(op("G", {days < 30}), net));
  EXPECT_EQ(refuted.validity, Validity::NotValid);
  EXPECT_THAT(refuted.search.model.value().at("days"), testing::Contains(Value(30)));
  EXPECT_THAT(refuted.search.model.value().text, HasSubstr("Request leave"));
  EXPECT_ERROR(property_text(Term::variable("days"), net), "two meanings");
  EXPECT_ERROR(verify(net), "--property");
  EXPECT_TRUE(verify(Source("False"), "p").search.vacuous);
  const Analysis analysis = analyze(net);
  EXPECT_EQ(analysis.result, "SOUND");
  EXPECT_EQ(analysis.soundness.value().is_sound(), true);
  EXPECT_EQ(analysis.undecided, Texts());
}

TEST_F(Formulas, PlansWithADomainThatHasGoneSinceLoading) {
  write("domain.pddl", contents(example("planning/domain.pddl")));
  const Formula problem = load(write("p.pddl", contents(example("planning/morning.pddl"))));
  std::filesystem::remove("domain.pddl");
  const Plan plan = decide(problem).plan.value();
  EXPECT_EQ(plan.steps().size(), plan.length);
  EXPECT_THAT(plan.steps(), testing::Contains(Texts{"deliver", "books", "school"}));
  EXPECT_EQ(check(problem, {.text = plan.text}).plan.value().metric, plan.metric);
  EXPECT_EQ(check(problem, {.text = "(deliver books school)"}).status, Acceptance::Rejected);

  const Source small(
      "(define (problem p) (:domain d) (:init (= (cost) 0)) (:goal (done)) (:metric minimize "
      "(cost)))",
      {.domain_text = R"((define (domain d) (:predicates (done) (half)) (:functions (cost))
      (:action dear :parameters () :effect (and (done) (increase (cost) 9)))
      (:action start :parameters () :effect (and (half) (increase (cost) 0.5)))
      (:action finish :parameters () :precondition (half) :effect (and (done) (increase (cost) 1)))))"});
  const Decision best = decide(small, {.time_limit = 60s, .optimize = true});
  EXPECT_EQ(best.plan.value().metric, Value::real("3/2"));
  EXPECT_TRUE(best.optimal.value().proved);
}

TEST_F(Formulas, ConvertsAndEncodes) {
  EXPECT_THAT(formats(), testing::IsSupersetOf(output_formats()));
  const Formula formula = parse("x = 0 & G(wnext(x) = x + 1) & F(x = 3)");
  EXPECT_EQ(decide(load(write("f.vmt", convert(formula, {"vmt"})))).verdict, Verdict::Sat);
  EXPECT_EQ(decide(Source(convert(Source("p | !p"), {.validity = true}))).verdict, Verdict::Unsat);
  EXPECT_EQ(parse("a U b", {.format = "spot"}).format(), "spot");
  EXPECT_EQ(parse("p", {.name = "old.pnml"}).format(), "ltlfmt");
  EXPECT_THAT(encode(formula, "unravel/z3", 2), HasSubstr("(check-sat)"));
  EXPECT_ERROR(convert(formula, {"spot"}), "Spot");
  EXPECT_ERROR(encode(formula, "portfolio", 2), "one member");
  EXPECT_ERROR(load("none.decl"), "none.decl");
  EXPECT_ERROR(load(write("bad.pnml", "<pnml>")), "bad.pnml");
  Texts warnings;
  load(Source("Xp & p"),
       {.on_warning = [&](const std::string& line) { warnings.push_back(line); }});
  EXPECT_EQ(warnings.size(), 1U);
}

}  // namespace
}  // namespace ltlrace::test
