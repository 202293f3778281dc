// ltlrace generate: writes the formulas of a benchmark family.
#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "cli/framework/command.h"
#include "ltlrace/bench.h"
#include "support/error.h"

namespace ltlrace::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const std::string& place, int error) {
  throw InputError(
      fmt::format("cannot write {}: {}", place, std::generic_category().message(error)));
}

bool write_all(std::FILE* file, const std::string& text) {
  return std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0;
}

/// A formula cut short may still parse, so the file appears under its name only when it is whole.
void write_file(const std::string& path, const std::string& text) {
  const std::string partial = path + ".part";
  std::FILE* file = std::fopen(partial.c_str(), "wb");
  if (file == nullptr) fail_to_write(path, errno);
  const bool written = write_all(file, text);
  if (std::fclose(file) == 0 && written && std::rename(partial.c_str(), path.c_str()) == 0) return;
  const int error = errno;
  std::remove(partial.c_str());
  fail_to_write(path, error);
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error)
    throw InputError(
        fmt::format("cannot make the folder '{}': {}", folder.string(), error.message()));
}

Exit run_generate(const Arguments& arguments) {
  const std::optional<std::string> folder = arguments.get("--out");
  const auto prepare = [&](const v1::Progress& progress) {
    if (progress.done > 0) return;
    if (folder) return make_folder(*folder);
    if (progress.total > 1U)
      throw InputError("only one formula can go to standard output: give --out DIR for several");
  };
  const auto write_instance = [&](const v1::Instance& instance) {
    if (!folder)
      return write_all(stdout, instance.text) ? void() : fail_to_write("to standard output", errno);
    std::string name = instance.name;
    std::ranges::replace(name, '/', '_');  // A parameter's value may be a path.
    const std::string path = fs::path(*folder) / (name + ".ltlfmt");
    write_file(path, instance.text);
    fmt::print("{}\n", path);
  };
  v1::generate_instances(arguments.all("family"), write_instance,
                         {arguments.get("--suite"), arguments.has("--expect")},
                         {.on_progress = prepare});
  return Exit::Done;
}

}  // namespace

Command generate_command() {
  return {
      .name = "generate",
      .summary = "Write the formulas of a benchmark family",
      .options = {{.names = "family",
                   .value = "FAMILY=SIZES",
                   .help = "A family, and sizes such as 7, 1,2,5, 1..50, 10..2750+10 or 1..1024x2",
                   .repeatable = true,
                   .required = true},
                  {"--out", "DIR", "Write each formula to DIR/FAMILY-N.ltlfmt, and print its path"},
                  {"--suite", "FILE", "Take families from the [generators] of this suite too"},
                  {"--expect", "",
                   "Start with the known verdict, as a comment that bench checks (BLACK reads no "
                   "comments)"}},
      .examples = {"ltlrace generate counter=10", "ltlrace generate decay=20 | ltlrace solve -",
                   "ltlrace generate sum=1..50 parity=1..64x2 --expect --out formulas"},
      .run = run_generate,
  };
}

}  // namespace ltlrace::cli
