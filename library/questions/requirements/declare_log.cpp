#include "library/questions/requirements/declare_log.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/formats/assemble.h"
#include "engine/formats/declare/declare.h"
#include "engine/formats/process/decimal.h"
#include "engine/logs/declare_tracker.h"
#include "engine/logs/event_log.h"
#include "engine/logs/timestamp.h"

namespace ltlrace::requirements {
namespace {

/// The first event of a trace is at the start of the year 2000.
constexpr std::int64_t first_second = 946'684'800;

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    const bool plain = std::string_view("&<>\"\t\r\n").find(letter) == std::string_view::npos;
    escaped += plain ? std::string(1, letter) : fmt::format("&#{};", static_cast<int>(letter));
  }
  return escaped;
}

/// A column for each key, with the type that XES gives it. An empty cell is a missing value.
struct EventRows {
  std::vector<std::string> keys;
  std::vector<std::string_view> types;
  std::vector<std::vector<std::string>> rows = {};

  std::string csv() const {
    const auto line = [](std::string_view first, std::vector<std::string> cells) {
      cells.emplace(cells.begin(), first);
      return csv_line(cells);
    };
    std::string text = line(logs::case_title, keys);
    for (const std::vector<std::string>& row : rows) text += line("1", row);
    return text;
  }

  std::string xes() const {
    std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
  <extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
  <extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
  <trace>
    <string key="concept:name" value="1"/>
)";
    for (const std::vector<std::string>& row : rows) {
      text += "    <event>\n";
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].empty()) continue;
        text += fmt::format("      <{} key=\"{}\" value=\"{}\"/>\n", types[i], xml_text(keys[i]),
                            xml_text(row[i]));
      }
      text += "    </event>\n";
    }
    return text + "  </trace>\n</log>\n";
  }
};

struct LogWriter {
  std::string model;
  std::vector<std::pair<std::string, Term>> activities;
  std::vector<declare::AttributeMeaning> attributes;
  Term time;
  LogForm form;

  std::optional<Trace> operator()(const Witness& witness, TraceFormat format) const {
    const EventRows table = rows_of(witness);
    Trace trace =
        format == TraceFormat::Xes ? Trace{"xes", table.xes()} : Trace{"csv", table.csv()};
    if (!conforms(trace)) return std::nullopt;
    return trace;
  }

  EventRows rows_of(const Witness& witness) const {
    EventRows table{{std::string(logs::name_key)}, {"string"}};
    for (const declare::AttributeMeaning& attribute : attributes) {
      const Sort sort = attribute.variable.sort();
      table.keys.push_back(attribute.name);
      table.types.emplace_back(attribute.variable == time ? "date"
                               : sort.is_bool()           ? "boolean"
                               : sort.is_int()            ? "int"
                               : sort.is_real()           ? "float"
                                                          : "string");
    }
    for (std::size_t state = 0; state < witness.length; ++state) {
      const auto occurs = [&](Symbol symbol) {
        return !value_at(witness, symbol, state).is_zero();
      };
      std::vector<std::string>& row = table.rows.emplace_back(1);
      for (const auto& [name, proposition] : activities) {
        if (occurs(proposition.symbol())) row[0] = name;
      }
      for (const declare::AttributeMeaning& attribute : attributes) {
        const Symbol symbol = attribute.variable.symbol();
        if (attribute.variable == time) {
          const Number seconds = value_at(witness, symbol, state) + first_second;
          row.push_back(logs::timestamp_text(seconds).value_or(""));
          continue;
        }
        const auto& carriers = form.columns.at(symbol).carriers;
        const bool carried = !carriers || std::ranges::any_of(*carriers, occurs);
        row.push_back(carried ? text_of(witness, symbol, state) : "");
      }
    }
    return table;
  }

  std::string text_of(const Witness& witness, Symbol symbol, std::size_t state) const {
    const Value value = value_at(witness, symbol, state);
    const Sort sort = symbol.sort();
    if (sort.is_numeric()) return process::decimal_text(value.number());
    if (sort.is_bool()) return text_at(witness, symbol, state);
    if (sort.is_enumeration()) return form.columns.at(symbol).spellings.at(value.position());
    for (std::size_t i = 0; i < form.texts.size(); ++i) {
      const auto constant = witness.constants.find(form.text_constants[i]);
      if (constant != witness.constants.end() && constant->second == value) return form.texts[i];
    }
    return "other " + (value.number() + 1).str();
  }

  /// XES has no number for 1/3, for one.
  bool conforms(const Trace& trace) const try {
    const declare::Meaning meaning = read_declare_for_logs(Source("model", model), {});
    logs::DeclareTracker tracker(meaning);
    logs::DeclareState state = tracker.start();
    const auto follow = [&](const logs::Case& record) {
      for (const logs::Event& event : record.events) tracker.advance(state, event);
    };
    logs::read_cases(logs::source_in_memory("trace." + trace.extension, trace.text),
                     tracker.schema(), {}, follow, [](const std::string& /*warning*/) {});
    for (std::size_t c = 0; c < meaning.constraints.size(); ++c) {
      if (tracker.breach(state, c)) return false;
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
};

}  // namespace

std::function<std::optional<Trace>(const Witness&, TraceFormat)> declare_log_writer(
    std::string_view bytes, const declare::Meaning& meaning) {
  return LogWriter{std::string(bytes), meaning.activities, meaning.attributes, meaning.time,
                   meaning.input.log};
}

}  // namespace ltlrace::requirements
