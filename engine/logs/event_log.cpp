#include "engine/logs/event_log.h"

#include <algorithm>

#include "engine/logs/case_table.h"
#include "engine/logs/detection.h"
#include "engine/logs/gzip.h"
#include "engine/logs/header.h"
#include "engine/logs/xes.h"
#include "support/text.h"

namespace ltlrace::logs {
namespace {

bool is_xes(const std::string& name, std::string_view start) {
  const std::string lower = lower_case(name);
  if (lower.ends_with(".xes") || lower.ends_with(".xes.gz")) return true;
  // Without a byte-order mark, or the zero bytes of UTF-16.
  std::string signs(start.substr(0, 4096));
  std::erase_if(signs, [](unsigned char byte) { return byte <= ' ' || byte >= 0x80; });
  return signs.starts_with("<?xml") || signs.starts_with("<log") || signs.starts_with("<!");
}

}  // namespace

LogSource source_in_memory(std::string name, std::string_view bytes) {
  const auto open = [bytes]() -> ByteSource {
    return [rest = bytes]() mutable {
      std::string piece(rest.substr(0, std::size_t{1} << 16));
      rest.remove_prefix(piece.size());
      return piece;
    };
  };
  return {std::move(name), open};
}

bool is_event_title(std::string_view cell) {
  const std::string title = lower_case(witness::title_text(cell));
  return title == case_title || title == name_key;
}

bool is_event_log(const LogSource& source) {
  std::string start = unpacked(source.open(), source.name)();
  if (is_xes(source.name, start)) return true;
  if (!is_log(start, source.name)) return false;
  constexpr std::uint64_t last_row = 100;
  const std::vector<std::string> titles{std::string(case_title), std::string(name_key)};
  bool found = false;
  const auto look = [&](const CsvRow& row) {
    if (row.number > last_row) return;
    found |= std::ranges::any_of(row.cells, is_event_title);
  };
  try {
    read_csv([&] { return std::exchange(start, {}); }, source.name, look, titles);
  } catch (const CsvError&) {
    return found;  // The reader of the whole file will report it.
  }
  return found;
}

void read_cases(const LogSource& source, const Schema& schema, const LogOptions& options,
                const CaseSink& sink, const WarningSink& warn) {
  const bool xes = !source.rows && is_xes(source.name, unpacked(source.open(), source.name)());
  if (xes && options.decimal_sign)
    throw InputError("--decimal is for a log in CSV, but " + source.name + " is XES");
  EventDecoder decoder(schema, source.name, xes ? "line" : "row", options.decimal_sign);
  bool has_cases = false;
  const CaseSink take = [&](const Case& record) {
    has_cases = true;
    sink(record);
  };
  if (xes) {
    read_xes(unpacked(source.open(), source.name), options, decoder, take);
  } else {
    read_case_table(source, options, decoder, take, warn);
  }
  if (!has_cases) throw InputError(source.name + ": error: the log has no case");
  decoder.require_clear_propositions();
  decoder.warn_of_doubts(warn);
}

}  // namespace ltlrace::logs
