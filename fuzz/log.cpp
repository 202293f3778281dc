// Whatever the log reader accepts is a witness without defects, which can be evaluated and
// explained.
#include "engine/logs/log.h"
#include "engine/logs/detection.h"

#include "engine/syntax/parse.h"
#include "engine/witness/check.h"
#include "engine/witness/structure.h"
#include "fuzz/fuzzer.h"
#include "support/error.h"

namespace ltlrace {
namespace {

// The seeds are logs for these.
constexpr std::string_view plain_formula =
    "var x : Real; G(p -> F[0,2](x > 1.5)) & (x < 9 U !p) | !F(x = 0)";
constexpr std::string_view many_sorted_formula = R"(
  sort Job; enum Phase { Open, Closed };
  var phase : Phase; var job : Job; var n : Int; const most : Int; const none : Job;
  G(n <= most & (phase = Closed -> wX(job = none))) & F(exists j : Job . j != job))";
constexpr std::string_view theory_formula = R"(
  sort Job; enum Phase { Open, Closed }; var w : Bits[4]; var stock : Array[Job, Int];
  const grid : Array[Phase, Array[Bits[4], Real]];
  G(forall j : Job . stock[j] >= 0) & G(wnext(stock) = stock) & F(grid[Open][w] > 0))";

void read_against(std::string_view formula, const std::string& text,
                  std::optional<DecimalSign> sign) {
  Problem problem = parse(formula);
  Witness witness;
  try {
    witness = read_log(text, "input", problem, sign);
  } catch (const InputError&) {
    return;
  }
  fuzz::require_same("", witness::find_defect(problem, witness).value_or(""));
  check_witness(problem, witness, [](Term) { return std::nullopt; });
}

}  // namespace
}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  const std::string text = fuzz::text_of(data, size);
  is_log(text, "input");
  const auto has = [&](const char* name) { return text.find(name) != std::string::npos; };
  const std::string_view formula = has("stock")   ? theory_formula
                                   : has("phase") ? many_sorted_formula
                                                  : plain_formula;
  read_against(formula, text, std::nullopt);
  read_against(formula, text, DecimalSign::Comma);
  return 0;
}
