// Whatever the witness reader accepts can be evaluated and written, and is then read the same.
#include "engine/formats/witness/format.h"
#include "engine/syntax/parse.h"
#include "engine/witness/check.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

namespace ltlrace {
namespace {

// The seeds are witnesses of these.
constexpr std::string_view plain_formula = "x = 0 & (p U next(x) > x + 2)";
constexpr std::string_view many_sorted_formula = R"(
  sort Job; enum Phase { Open, Closed };
  var phase : Phase; var job : Job; var x : Int; var r : Real;
  const none : Job; fun pay(Job, Int) : Real; fun f(Int) : Int; pred ok(Job);
  phase = Open & G(ok(job) | p) & F(phase = Closed & job != none & pay(job, x) > r / r)
  & G(forall y : Int . f(y) > y) & G(exists j : Job . ok(j)) & x mod f(x) >= 0)";
constexpr std::string_view theory_formula = R"(
  sort Job; enum Phase { Open, Closed }; var w : Bits[4]; var stock : Array[Job, Int];
  const grid : Array[Phase, Array[Bits[4], Real]]; fun f(Bits[4]) : Bits[2];
  G(forall j : Job . wnext(stock[j]) >= stock[j]) & F(grid[Open][w] > 0 & f(w + 1) = 2))";

void read_against(std::string_view formula, const std::string& json) {
  Problem problem;
  Witness witness;
  try {
    problem = parse(formula, {.flexible = read_answer_header(json, "input").flexible});
    witness = read_witness(json, "input", problem);
  } catch (const InputError&) {
    return;
  }
  // Writing so many states out only takes time.
  if (witness.has_loops() && witness.can_expand() && witness.length > 1000) return;
  check_witness(problem, witness, [](Term) { return std::nullopt; });
  witness_table(problem, witness);
  const std::string written = witness_json(problem, witness);
  fuzz::require_same(written, witness_json(problem, read_witness(written, "output", problem)));
}

}  // namespace
}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  const std::string json = fuzz::text_of(data, size);
  const auto has = [&](const char* name) { return json.find(name) != std::string::npos; };
  read_against(has("stock")   ? theory_formula
               : has("phase") ? many_sorted_formula
                              : plain_formula,
               json);
  return 0;
}
