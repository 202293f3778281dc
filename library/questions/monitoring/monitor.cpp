#include "library/questions/monitoring/monitor.h"

#include "library/questions/conformance/judge.h"
#include "library/questions/monitoring/follower.h"

namespace ltlrace::monitoring {
namespace {

std::unique_ptr<Follower> follower_of(std::string_view model, const ReadOptions& reading,
                                      const Options& options) {
  switch (conformance::kind_of_model(model, reading, options.strict)) {
    case conformance::ModelKind::Declare: return declare_follower(model, reading, options);
    case conformance::ModelKind::Net: return net_follower(model, reading, options);
    case conformance::ModelKind::Formula: break;
  }
  return formula_follower(model, reading, options);
}

}  // namespace

struct Monitor::Parts {
  struct RunningCase {
    /// Without its events.
    logs::Case record;
    std::optional<Number> time;
    std::any state;
    Outlook outlook;
  };

  Parts(std::string_view model, const ReadOptions& reading, Options given)
      : options(std::move(given)),
        follower(follower_of(model, reading, options)),
        decoder(follower->schema(), options.name, "row", options.log.decimal_sign),
        table(options.log, decoder, true) {}

  Options options;
  std::unique_ptr<Follower> follower;
  logs::EventDecoder decoder;
  logs::EventTable table;
  std::unordered_map<std::string, RunningCase> cases;
};

Monitor::Monitor(std::string_view model, const ReadOptions& reading, Options options) {
  if (!options.on_warning) options.on_warning = [](const std::string& /*message*/) {};
  parts_ = std::make_unique<Parts>(model, reading, std::move(options));
}

Monitor::~Monitor() = default;

std::vector<std::string> Monitor::expected_titles() const {
  return parts_->table.expected_titles();
}

std::vector<std::string> Monitor::optional_titles() const {
  std::vector<std::string> titles;
  for (const logs::Field& field : parts_->follower->schema().fields) {
    if (field.type != logs::FieldType::Proposition && field.need != logs::Need::Required)
      titles.push_back(field.name);
  }
  return titles;
}

std::optional<Outlook> Monitor::read(const CsvRow& row) {
  auto& [options, follower, decoder, table, cases] = *parts_;
  const bool had_header = table.has_header();
  if (!table.is_event(row)) {
    if (had_header || !table.has_header()) return std::nullopt;
    if (const auto warning = table.warning(options.name)) options.on_warning(*warning);
    follower->prepare(table, decoder);
    return std::nullopt;
  }
  std::string name = table.case_of(row);
  Parts::RunningCase& running = cases[name];
  table.observe(row);
  const logs::Event event = table.read(row, running.record);
  decoder.require_clear_propositions();
  if (running.time) decoder.require_order(*running.time, event);
  running.time = event.time;
  if (running.outlook.permanent != true) running.outlook = follower->advance(running.state, event);
  if (running.outlook.permanent == true) {
    running.state.reset();
    if (running.record.constants.empty()) running.record.texts.clear();
  }
  Outlook outlook = running.outlook;
  outlook.case_name = std::move(name);
  outlook.row = row.number;
  return outlook;
}

void Monitor::finish() const {
  parts_->table.require_header(parts_->options.name);
  parts_->decoder.warn_of_doubts(parts_->options.on_warning);
}

}  // namespace ltlrace::monitoring
