#include "engine/logs/detection.h"

#include <algorithm>
#include <array>

#include "support/text.h"

namespace ltlrace {

bool is_log(std::string_view bytes, const std::string& name) {
  using namespace std::string_view_literals;
  const std::string lower = lower_case(name);
  if (lower.ends_with(".csv") || lower.ends_with(".tsv")) return true;
  if (lower.ends_with(".json")) return false;
  // Without a byte-order mark, or the zero bytes of UTF-16.
  std::string start(bytes.substr(0, 4096));
  std::erase_if(start, [](char byte) {
    return "\0\xEF\xBB\xBF\xFE\xFF"sv.find(byte) != std::string_view::npos;
  });
  // An answer of `solve` without `-o json` is no log either.
  const std::string first_line = start.substr(0, start.find_first_of("(\r\n"));
  if (std::ranges::count(std::array{"SAT"sv, "UNSAT"sv, "UNKNOWN"sv, "VALID"sv, "NOT VALID"sv},
                         trim(first_line)) != 0)
    return false;
  // A title may be in braces, as in `{order total}`.
  std::erase_if(start, [](unsigned char byte) { return byte <= ' '; });
  const auto begins = [&](std::string_view sign) { return start.starts_with(sign); };
  return start.size() > 1 && std::ranges::none_of(std::array{"{\"", "{}", "{/", "[", "/"}, begins);
}

}  // namespace ltlrace
