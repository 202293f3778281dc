// Values in messages. `transfer(wire, value)` writes the value or reads it, as the wire goes, so
// each type is described once. A function that is sent stays with its sender, and arrives as one
// that calls it there.
#pragma once

#include <map>
#include <tuple>
#include <type_traits>

#include "library/interface/channel.h"
#include "library/interface/translation.h"
#include "ltlrace/analyze.h"
#include "ltlrace/bench.h"
#include "ltlrace/check.h"
#include "ltlrace/decide.h"
#include "ltlrace/monitor.h"
#include "ltlrace/report.h"
#include "ltlrace/tools.h"

namespace ltlrace::library {

template <class Plain>
concept IsPlain =
    std::is_arithmetic_v<Plain> || std::is_enum_v<Plain> || std::is_same_v<Plain, v1::Seconds>;

template <IsPlain Plain>
void transfer(Wire& wire, Plain& value) {
  wire.transfer(&value, sizeof value);
}

void transfer(Wire& wire, std::string& text);
void transfer(Wire& wire, std::map<std::string, std::string>& map);

// The arguments and results of calls, and their parts that other code sends.
void transfer(Wire& wire, FormulaFacts& value);
void transfer(Wire& wire, v1::Analysis& value);
void transfer(Wire& wire, v1::AnalyzeOptions& value);
void transfer(Wire& wire, v1::BenchOptions& value);
void transfer(Wire& wire, v1::BenchReport& value);
void transfer(Wire& wire, v1::CheckOptions& value);
void transfer(Wire& wire, v1::CheckReport& value);
void transfer(Wire& wire, v1::CompareOptions& value);
void transfer(Wire& wire, v1::Comparison& value);
void transfer(Wire& wire, v1::Control& value);
void transfer(Wire& wire, v1::ConvertOptions& value);
void transfer(Wire& wire, v1::DecideOptions& value);
void transfer(Wire& wire, v1::Decision& value);
void transfer(Wire& wire, v1::Evidence& value);
void transfer(Wire& wire, v1::FrontierOptions& value);
void transfer(Wire& wire, v1::GenerateOptions& value);
void transfer(Wire& wire, v1::Instance& value);
void transfer(Wire& wire, v1::MergeOptions& value);
void transfer(Wire& wire, v1::MergeReport& value);
void transfer(Wire& wire, v1::MonitorOptions& value);
void transfer(Wire& wire, v1::Outlook& value);
void transfer(Wire& wire, v1::PlannedRuns& value);
void transfer(Wire& wire, v1::ReduceOptions& value);
void transfer(Wire& wire, v1::Reduction& value);
void transfer(Wire& wire, v1::ReportOptions& value);
void transfer(Wire& wire, v1::Source& value);
void transfer(Wire& wire, v1::TrackOptions& value);
void transfer(Wire& wire, v1::TrackReport& value);
void transfer(Wire& wire, v1::TuneOptions& value);
void transfer(Wire& wire, v1::TuneReport& value);
void transfer(Wire& wire, v1::Value& value);
void transfer(Wire& wire, v1::Verification& value);

/// For a wire that is being written, which changes no value.
template <class... Values>
void put(Wire& wire, const Values&... values) {
  (transfer(wire, const_cast<Values&>(values)), ...);
}

template <class Taken>
Taken take(Wire& wire) {
  Taken value{};
  transfer(wire, value);
  return value;
}

template <>
v1::Source take<v1::Source>(Wire& wire);

template <class Item>
void transfer(Wire& wire, std::optional<Item>& value) {
  bool present = value.has_value();
  transfer(wire, present);
  if (present) transfer(wire, wire.reading() ? value.emplace(Item{}) : *value);
}

template <class First, class Second>
void transfer(Wire& wire, std::pair<First, Second>& pair) {
  transfer(wire, pair.first);
  transfer(wire, pair.second);
}

template <class Item>
void transfer(Wire& wire, std::vector<Item>& items) {
  const std::size_t count = wire.transfer_count(items.size());
  if (wire.reading()) items = std::vector<Item>(count);
  if constexpr (IsPlain<Item>) {
    wire.transfer(items.data(), count * sizeof(Item));
  } else {
    for (Item& item : items) transfer(wire, item);
  }
}

/// Reads the arguments, calls the function, and writes any result to `reply`.
template <class Result, class... Arguments, class Function>
void invoke(const Function& function, Wire& request, Wire& reply) {
  std::tuple<std::decay_t<Arguments>...> arguments{take<std::decay_t<Arguments>>(request)...};
  if constexpr (std::is_void_v<Result>) {
    std::apply(function, arguments);
  } else {
    put(reply, std::apply(function, arguments));
  }
}

template <class Result, class... Arguments>
void transfer(Wire& wire, std::function<Result(Arguments...)>& function) {
  constexpr bool has_result = !std::is_void_v<Result>;
  Channel& channel = wire.channel();
  std::optional<std::size_t> position;
  if (function) position = channel.callbacks.size();
  transfer(wire, position);
  if (!position) return;
  if (!wire.reading()) {
    channel.callbacks.emplace_back([&function](Wire& request) {
      Wire reply(request.channel(), MessageKind::Return);
      invoke<Result, Arguments...>(function, request, reply);
      if (has_result) request.channel().send(reply);
    });
    return;
  }
  function = [&channel, position = *position](Arguments... arguments) -> Result {
    Wire request(channel, MessageKind::Callback);
    put(request, position, arguments...);
    std::optional<Wire> reply = channel.call_back(request, has_result);
    if constexpr (has_result) return take<Result>(reply.value());
  };
}

}  // namespace ltlrace::library
