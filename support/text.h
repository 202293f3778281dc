// Small operations on text, most of them for messages.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ltlrace {

std::string_view trim(std::string_view text);
/// Of the ASCII letters only.
std::string lower_case(std::string_view text);
/// With control characters as spaces, so that a name cannot break a line or steer a terminal.
std::string one_line(std::string_view text);
/// `text` on one line, free of control characters, with its middle left out if it is long.
std::string abridge(std::string_view text);
/// Abridged, in quotation marks.
std::string quote(std::string_view text);
/// `1 run`, `2 runs`.
std::string counted(std::uint64_t count, std::string_view noun);
/// `a, b, c and 2 more`, with no more than `most` of the items.
std::string short_list(const std::vector<std::string>& items, std::size_t most);

}  // namespace ltlrace
