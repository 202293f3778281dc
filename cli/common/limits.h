// The values of flags that are numbers. Each function throws InputError.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/framework/command.h"
#include "portfolio/process/limits.h"

namespace ltlrace::cli {

inline std::optional<std::size_t> read_count(const Arguments& arguments, const std::string& key,
                                             std::size_t least) {
  const auto text = arguments.get(key);
  return text ? std::optional(portfolio::parse_count(*text, key, least)) : std::nullopt;
}

inline std::optional<portfolio::Seconds> read_seconds(const Arguments& arguments,
                                                      const std::string& key) {
  const auto text = arguments.get(key);
  return text ? std::optional(portfolio::parse_seconds(*text, key)) : std::nullopt;
}

inline std::optional<std::uint64_t> read_memory(const Arguments& arguments) {
  const auto text = arguments.get("--memory");
  return text ? std::optional(portfolio::parse_memory(*text, "--memory")) : std::nullopt;
}

}  // namespace ltlrace::cli
