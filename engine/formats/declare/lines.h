// The lines of a .decl file. Every piece stays a part of the source's text, and so knows its place.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/source.h"

namespace ltlrace::declare {

enum class LineKind : std::uint8_t { Activity, Bind, Constraint, Other };

/// The lines that are not blank, trimmed and without comments.
std::vector<std::string_view> content_lines(std::string_view text);
LineKind kind_of(std::string_view line);
/// The trimmed pieces between the separators.
std::vector<std::string_view> split(std::string_view text, char separator);
/// The form in which names are compared.
std::string name_of(std::string_view written);

Offset offset_of(const Source& source, std::string_view part);

/// Reads each line, and throws one InputError with the errors of the first few that fail: a model
/// that was written by hand seldom has just one.
void read_each(std::span<const std::string_view> lines,
               const std::function<void(std::string_view)>& read);

}  // namespace ltlrace::declare
