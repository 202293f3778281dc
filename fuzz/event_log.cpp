// Whatever the readers of XES, gzip and tables of cases accept has all that the schema asks for, so
// that a Declare model can judge it.
#include "engine/logs/event_log.h"

#include "engine/formats/declare/declare.h"
#include "engine/logs/declare_tracker.h"
#include "fuzz/fuzzer.h"

namespace ltlrace {
namespace {

// The seeds are logs for these.
constexpr std::string_view timed_model =
    "Response[a, b] |A.urgent |T.x > A.x and same who |0,1,h\nNot Co-Existence[a, c] | | |1,2,d";
constexpr std::string_view plain_model = "Alternate Precedence[a, b] |A.case:n < 3 |different who";

void judge_against(std::string_view model, const logs::LogSource& log) {
  const declare::Meaning meaning = read_declare_for_logs(Source("model", model), {});
  logs::DeclareTracker tracker(meaning);
  const auto judge = [&](const logs::Case& record) {
    logs::DeclareState state = tracker.start();
    for (const logs::Event& event : record.events) tracker.advance(state, event);
    for (std::size_t c = 0; c < meaning.constraints.size(); ++c) {
      const logs::Breach breach = tracker.breach(state, c).value_or(logs::Breach());
      const bool ordered = breach.event <= breach.evident && breach.evident <= state.events;
      fuzz::require_same("", ordered ? "" : "a breach lies outside its case");
    }
  };
  try {
    logs::is_event_log(log);
    logs::read_cases(log, tracker.schema(), {}, judge, [](const std::string& /*warning*/) {});
  } catch (const InputError&) {
    return;
  }
}

}  // namespace
}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  const std::string text = fuzz::text_of(data, size);
  judge_against(size % 2 == 0 ? timed_model : plain_model, logs::source_in_memory("input", text));
  return 0;
}
