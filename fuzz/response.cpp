// Whatever a solver's program writes, the piped back end gives well-sorted values or says why not.
#include <array>
#include <utility>

#include "engine/error.h"
#include "engine/smt/piped/model_reader.h"
#include "fuzz/fuzzer.h"

namespace ltlrace {
namespace {

/// Accepts the first command, and then writes the input in short pieces.
class Recording final : public Channel {
 public:
  explicit Recording(const std::string& text) : text_("success\n" + text) {}

  void send(std::string_view /*text*/) override {}
  std::string receive() override {
    if (at_ >= text_.size()) throw SolverFailure("ended");
    const std::size_t size = 1 + at_ % 61;
    return text_.substr(std::exchange(at_, at_ + size), size);
  }

 private:
  std::string text_;
  std::size_t at_ = 0;
};

/// Tries `read`, which gives a term of this sort, or null.
template <class Read>
void require_sort(Sort sort, const Read& read) {
  try {
    const Term term = read();
    if (term) fuzz::require_same(sort.name(), term.sort().name());
  } catch (const Unsupported&) {
    // It is no term of ours.
  }
}

void read_as_value_and_as_model(const SExpression& text) {
  TermStore store;
  const Sort items = store.declare_sort("S3_");
  const std::array sorts = {Sort::boolean(), Sort::integer(), Sort::real(), items, store.bits(4)};
  const std::array arrays = {store.array(Sort::integer(), Sort::integer()),
                             store.array(items, store.array(store.bits(4), Sort::boolean()))};
  ModelReader reader(store, {{items.name(), items}});
  for (const Sort sort : sorts) require_sort(sort, [&] { return reader.value(text, sort); });
  for (const Sort sort : arrays) require_sort(sort, [&] { return reader.value(text, sort); });
  if (!text.is_list()) return;
  reader.load(text);
  for (const Sort sort : arrays)
    require_sort(sort, [&] { return reader.definition("a", {}, sort); });
  for (const Sort domain : sorts) {
    const std::array parameters = {store.fresh(Role::Bound, "x", domain)};
    for (const Sort sort : sorts) {
      require_sort(sort, [&] { return reader.definition("f", parameters, sort); });
    }
  }
}

}  // namespace
}  // namespace ltlrace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ltlrace;
  const std::string text = fuzz::text_of(data, size);
  try {
    Session session({"input"},
                    [&](const SolverProgram&) { return std::make_unique<Recording>(text); });
    while (true) read_as_value_and_as_model(*session.ask("(get-model)"));
  } catch (const SolverFailure&) {
    // The input has ended, or is out of step.
  } catch (const Unsupported&) {
    // It says `unsupported`, or holds a model that cannot be loaded.
  }
  return 0;
}
