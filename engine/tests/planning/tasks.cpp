#include "engine/tests/planning/tasks.h"

#include <map>
#include <random>

namespace ltlrace::test {
namespace {

/// Each capital letter stands for one of its texts. `@` is an object, or the variable in scope.
const std::map<char, std::vector<std::string>> task_grammar = {
    {'O', {"a", "b"}},
    {'A', {"(p @)", "(p O)", "(q)", "(r)"}},
    {'F', {"(f @)", "(f O)", "(g)", "(g)", "(h)"}},
    {'K', {"0", "1", "1", "2", "3", "-1", "0.5"}},
    {'N', {"K", "K", "K", "K", "F", "F", "(+ F K)", "(- F F)", "(* F F)", "(/ K F)", "(* 2 F)"}},
    {'R', {">=", ">=", ">", "<=", "<", "="}},
    {'L', {"A", "A", "(not A)", "(R F N)", "(R F K)", "(>= F K)", "(not (R F N))", "(fixed @)"}},
    {'C',
     {"L", "L", "L", "L", "(or L L)", "(or L L)", "(and L L)", "(imply L L)", "(not (= @ O))",
      "(exists (?y) (and (p ?y) L))", "(forall (?y - thing) (R (f ?y) K))"}},
    {'S',
     {"A", "A", "(not A)", "(increase F N)", "(increase F 1)", "(decrease F N)", "(decrease F 1)",
      "(assign F N)"}},
    {'E',
     {"S", "S", "S", "S", "S", "S", "(when C S)", "(scale-up F N)", "(scale-down F N)",
      "(forall (?y) (when (p ?y) (increase F (f ?y))))"}},
    {'T', {"0", "1", "2", "3", "1.5"}},
    {'M',
     {"(at end C)", "(always C)", "(sometime C)", "(within T C)", "(at-most-once C)",
      "(sometime-after C C)", "(sometime-before C C)", "(always-within T C C)",
      "(hold-during T T C)", "(hold-after T C)", "(forall (?y) (at-most-once (p ?y)))"}},
    {'I', {"", "A"}},
    {'V', {"", "(= (h) K)"}},
};

std::string expanded_text(std::string text, const std::string& scope, std::mt19937& random) {
  for (std::size_t at = 0; at < text.size();) {
    const auto rule = task_grammar.find(text[at]);
    if (text[at] == '@') {
      text.replace(at, 1, scope);
    } else if (rule != task_grammar.end()) {
      text.replace(at, 1, rule->second[random() % rule->second.size()]);
    } else {
      ++at;
    }
  }
  return text;
}

}  // namespace

std::string task_text(const std::string& domain, const std::string& problem) {
  return "(define (domain d) " + domain + ")\n(define (problem e) (:domain d) " + problem + ")\n";
}

Input read_task(const std::string& text, std::optional<std::string> property) {
  return read_input(text, {.name = "task.pddl", .property = std::move(property)});
}

pddl::Validation validate_plan(const Input& input, const std::string& plan) {
  return pddl::validate(*input.pddl, Source("plan", plan));
}

RandomTask random_task(std::uint32_t seed) {
  std::mt19937 random(seed);
  const std::vector<std::string> properties = {
      "G({one a} -> Y {two b})",         "F[1,2] {q} | H {r}",
      "G(wnext({g}) >= {g}) & X X True", "!{three} U {p a}",
      "F({g} > prev({g}) & O[0,1] {r})", "G({q} -> F[0,1] !{q}) & F {two a}"};
  std::string domain =
      "(:types thing) (:constants a b - thing) (:predicates (p ?x) (fixed ?x) (q) (r))"
      "(:functions (f ?x) (g) (h))";
  domain += expanded_text(
      "\n(:action one :parameters (?x - thing) :precondition C :effect (and E E))"
      "\n(:action two :parameters (?x) :precondition (or C L) :effect (and S E))",
      "?x", random);
  domain += expanded_text("\n(:action three :precondition C :effect (and S S))", "O", random);
  std::string problem =
      "(:init (fixed a) I I V (= (f a) K) (= (f b) K) (= (g) K))\n(:goal (and C L))";
  for (std::uint32_t i = 0; i < seed % 3; ++i) problem += "\n(:constraints M)";
  RandomTask task{task_text(domain, expanded_text(problem, "O", random)),
                  {},
                  {"(one a)\n", "(one b)\n", "(two a)\n", "(two b)\n", "(three)\n"}};
  if (seed % 4 == 0) task.property = properties[random() % properties.size()];
  return task;
}

}  // namespace ltlrace::test
