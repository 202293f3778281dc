#include "results/file/record.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ctime>

namespace ltlrace::results {
namespace {

constexpr std::array<std::string_view, 8> status_names = {"sat",    "unsat", "unknown", "timeout",
                                                          "memout", "error", "wrong",   "skipped"};

}  // namespace

std::string_view name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

std::optional<Status> parse_status(std::string_view text) {
  const auto* found = std::find(status_names.begin(), status_names.end(), text);
  if (found == status_names.end()) return std::nullopt;
  return static_cast<Status>(found - status_names.begin());
}

std::string_view Record::added_cell(std::string_view title) const {
  for (const auto& [column, cell] : added) {
    if (column == title) return cell;
  }
  return {};
}

bool is_wrong(const Record& record) {
  return record.status == Status::Wrong ||
         (solved(record.status) && record.expected && record.expected != record.status);
}

bool is_disputed(const Record& record) {
  return solved(record.status) && record.detail.find(dispute_remark) != std::string::npos;
}

bool is_right(const Record& record) {
  return solved(record.status) && !is_wrong(record) && !is_disputed(record);
}

double par2(const Record& record) {
  const double wall = record.wall_s.value_or(0);
  return is_right(record) ? wall : 2 * record.timeout_s.value_or(wall);
}

std::string digest(std::string_view text) { return format_hash(hash_text(text)); }

std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

std::string format_hash(std::uint64_t hash) { return fmt::format("h{:016x}", hash); }

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &parts)};
}

}  // namespace ltlrace::results
