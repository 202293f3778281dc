// ltlrace generate: writes the formulas of a benchmark family.
#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <string>
#include <system_error>
#include <vector>

#include "benchmarks/suite/suite.h"
#include "cli/framework/command.h"
#include "generators/sizes.h"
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

std::string text_of(const Family& family, std::size_t n, const Arguments& arguments) {
  return (arguments.has("--expect") ? expectation_line(family) : "") +
         benchmarks::generate_text(family, n);
}

void print_one(const std::vector<FamilySizes>& requests, const Arguments& arguments) {
  if (requests.size() > 1 || requests[0].sizes.size() > 1) {
    throw InputError("only one formula can go to standard output: give --out DIR for several");
  }
  if (!write_all(stdout, text_of(*requests[0].family, requests[0].sizes[0], arguments))) {
    fail_to_write("to standard output", errno);
  }
}

void write_all_to(const fs::path& folder, const std::vector<FamilySizes>& requests,
                  const Arguments& arguments) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot make the folder '{}': {}", folder.string(), error.message()));
  }
  for (const FamilySizes& request : requests) {
    for (const std::size_t n : request.sizes) {
      std::string name = instance_name(*request.family, n);
      std::ranges::replace(name, '/', '_');  // A parameter's value may be a path.
      const std::string path = folder / (name + ".ltlfmt");
      write_file(path, text_of(*request.family, n, arguments));
      fmt::print("{}\n", path);
    }
  }
}

Exit run_generate(const Arguments& arguments) {
  const auto name = arguments.get("--suite");
  const benchmarks::Suite suite = name ? benchmarks::load_suite(*name) : benchmarks::Suite();
  std::vector<FamilySizes> requests;
  for (const std::string& text : arguments.all("family")) {
    std::ranges::move(parse_family_sizes(text, suite.own_families()), std::back_inserter(requests));
  }
  if (const auto folder = arguments.get("--out")) {
    write_all_to(*folder, requests, arguments);
  } else {
    print_one(requests, arguments);
  }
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
