// The lines of a .decl file. Every piece stays a part of the source's text, and so knows its place.
#pragma once

#include <cstddef>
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
bool holds_word(std::string_view text, std::string_view word);
/// Whether the text starts with `A.`, `B.` or `T.`, in either case.
bool starts_with_event(std::string_view text);
/// Whether the text starts with this name of an event, and a point.
bool starts_with_named_event(std::string_view text, std::string_view name);
/// Whether a value that is written without quotation marks ends before this text.
bool ends_value(std::string_view after, bool in_list);
/// The size of such a value at the start of the text, which is known to have at least so many
/// bytes.
std::size_t value_size(std::string_view text, std::size_t least, bool in_list);
/// The form in which names are compared.
std::string name_of(std::string_view written);

Offset offset_of(const Source& source, std::string_view part);

/// Reads each line, and throws one InputError with the errors of the first few that fail: a model
/// that was written by hand seldom has just one.
void read_each(std::span<const std::string_view> lines,
               const std::function<void(std::string_view)>& read);
/// The same for lines that are known by their positions, from 0.
void read_each_of(std::size_t lines, const std::function<void(std::size_t)>& read);

}  // namespace ltlrace::declare
