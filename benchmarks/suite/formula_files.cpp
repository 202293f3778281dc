#include "benchmarks/suite/formula_files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <set>
#include <sstream>

#include "engine/formats/format.h"
#include "engine/formats/pddl/pddl.h"
#include "portfolio/process/input_file.h"
#include "portfolio/worker/domain_file.h"
#include "support/csv.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/text.h"
#include "support/unicode.h"

namespace ltlrace::benchmarks {
namespace {

namespace fs = std::filesystem;
using Cells = std::vector<std::string>;

/// Outside solvers can be given any SMT-LIB script, whether we read it or not.
std::set<std::string_view> formula_extensions() {
  std::set<std::string_view> known = {".smt2"};
  for (const Format& format : formats())
    known.insert(format.extensions.begin(), format.extensions.end());
  return known;
}

/// In order of name.
std::vector<fs::path> entries_matching(const fs::path& folder, const std::string& pattern) {
  std::vector<fs::path> names;
  if (!fs::is_directory(folder)) return names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path name = entry.path().filename();
    if (fnmatch(pattern.c_str(), name.c_str(), FNM_PERIOD) == 0) names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

/// The paths, from `base`, that match a pattern. `**` follows no links, since they may loop.
std::set<fs::path> expand(const fs::path& base, const fs::path& pattern) {
  std::set<fs::path> paths = {""};
  for (const fs::path& part : pattern) {
    std::set<fs::path> longer;
    for (std::vector<fs::path> open(paths.begin(), paths.end()); !open.empty();) {
      const fs::path path = std::move(open.back());
      open.pop_back();
      const fs::path place = base / path;
      if (part == "**") {
        longer.insert(path);
        for (const fs::path& name : entries_matching(place, "*")) {
          if (fs::is_directory(fs::symlink_status(place / name))) open.push_back(path / name);
        }
      } else if (fs::exists(place / part)) {
        longer.insert(path / part);
      } else if (is_pattern(part)) {
        for (const fs::path& name : entries_matching(place, part)) longer.insert(path / name);
      }
    }
    paths = std::move(longer);
  }
  return paths;
}

/// Without hidden files and folders. Links to folders are not followed, since they may loop.
std::vector<fs::path> files_under(const fs::path& folder) {
  std::vector<fs::path> paths;
  for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory()) {
      paths.push_back(entry->path());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

bool has_pddl_extension(const fs::path& path) {
  return lower_case(path.extension().string()) == ".pddl";
}

/// The domains among a folder's problems are no instances.
bool is_domain_file(const fs::path& path) {
  return has_pddl_extension(path) && fs::is_regular_file(path) &&
         is_only_domain(portfolio::read_input_file(path));
}

/// A file is read once for each run, so a pipe will not do.
void require_readable(const std::string& path) {
  if (access(path.c_str(), R_OK) != 0) {
    throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  if (!fs::is_regular_file(path)) {
    throw InputError(path + " is not a regular file: save the formula to one first");
  }
}

/// macOS stores accents apart from their letters, and editors do not.
std::string key_of(const fs::path& path) {
  return normalized(to_utf8(path.lexically_normal().string()));
}

/// One line of an expected.tsv.
struct Row {
  const Cells& header;
  Cells cells;
  std::string place;

  std::string cell(std::string_view column) const {
    const auto at = static_cast<std::size_t>(std::ranges::find(header, column) - header.begin());
    return at < std::min(cells.size(), header.size()) ? cells[at] : "";
  }

  template <class Value>
  std::optional<Value> choice(std::string_view column, const std::map<std::string, Value>& values,
                              std::string_view wanted) const {
    const std::string word = lower_case(cell(column));
    if (word.empty() || word == "-" || word == "unknown") return std::nullopt;
    if (values.contains(word)) return values.at(word);
    throw InputError(fmt::format("{}: the {} '{}' is not {}", place, column, cell(column), wanted));
  }
};

Cells read_header(const Row& row) {
  Cells header;
  for (const std::string& cell : row.cells) header.push_back(lower_case(cell));
  if (std::ranges::count(header, "file") == 1 && std::ranges::count(header, "verdict") == 1) {
    return header;
  }
  throw InputError(row.place +
                   ": the first line must name the columns file, verdict and, if there is one, "
                   "sort, with tabs between them");
}

FormulaFile read_row(const Row& row) {
  if (row.cells.size() < 2) throw InputError(row.place + ": put a tab between the columns");
  return {.name = key_of(row.cell("file")),
          .expected = row.choice<Verdict>(
              "verdict", {{"sat", Verdict::Sat}, {"unsat", Verdict::Unsat}}, "SAT, UNSAT or -"),
          .sort = row.choice<Sort>("sort", {{"int", Sort::integer()}, {"real", Sort::real()}},
                                   "Int, Real or -")};
}

std::map<std::string, FormulaFile> read_listing(const std::string& path) {
  std::string buffer;
  std::istringstream lines{std::string(decode(portfolio::read_input_file(path), path, buffer))};
  Cells header;
  std::map<std::string, FormulaFile> listing;
  read_csv(lines, path, [&](const CsvRow& line) {
    Row row = {header, line.cells, fmt::format("{}:{}", path, line.number)};
    for (std::string& cell : row.cells) cell = std::string(trim(cell));
    if (line.unclosed_quote) throw InputError(row.place + ": a quote is never closed");
    if (header.empty()) {
      header = read_header(row);
    } else if (const FormulaFile file = read_row(row); !listing.emplace(file.name, file).second) {
      throw InputError(fmt::format("{}: {} is listed twice", row.place, file.name));
    }
  });
  return listing;
}

/// Empty if nothing is amiss. A verdict that reaches no file is never checked.
std::string warning_about(const std::map<std::string, FormulaFile>& listing, const fs::path& path) {
  const auto has_verdict = [](const auto& row) { return row.second.expected.has_value(); };
  if (std::ranges::none_of(listing, has_verdict))
    return path.string() + " lists no verdict, so it checks none";
  std::vector<std::string> absent;
  for (const auto& row : listing) {
    std::error_code unreadable;
    // A name with accents may be spelt in another way on the disk.
    const bool ascii = std::ranges::all_of(row.first, [](unsigned char c) { return c < 0x80; });
    if (ascii && !fs::exists(path.parent_path() / row.first, unreadable))
      absent.push_back(row.first);
  }
  if (absent.empty()) return {};
  return fmt::format("{} lists {} that cannot be found from its folder, such as {}", path.string(),
                     counted(absent.size(), "file"), quote(absent[0]));
}

}  // namespace

bool is_pattern(const std::string& target) {
  return target.find_first_of("*?[") != std::string::npos;
}

void FileFinder::add(const std::string& target, std::vector<FormulaFile>& files) try {
  const fs::path base = base_.empty() ? "." : base_;
  const std::size_t before = files.size();
  const bool swept = is_pattern(target) && !fs::exists(base / target);
  for (const fs::path& path : swept ? expand(base, target) : std::set<fs::path>{target}) {
    if (!swept || (path.filename() != "expected.tsv" && !is_domain_file(base / path)))
      add_path(swept && path.empty() ? "." : path, files);
  }
  if (files.size() > before) return;
  const std::string shown = fs::path(base_) / target;
  if (swept) throw InputError(fmt::format("no formula file matches {}", shown));
  throw InputError(
      fmt::format("{} holds no file that an expected.tsv lists, or that ends in one of {}", shown,
                  fmt::join(formula_extensions(), ", ")));
} catch (const fs::filesystem_error& error) {
  throw InputError(fmt::format("cannot read all of {}: {}", target, error.code().message()));
}

void FileFinder::add_path(const std::string& target, std::vector<FormulaFile>& files) {
  const fs::path root = fs::path(base_) / target;
  if (!fs::is_directory(root)) return files.push_back(describe(target, root));
  const std::set<std::string_view> extensions = formula_extensions();
  for (const fs::path& path : files_under(root)) {
    if (!extensions.contains(lower_case(path.extension().string())) && listed(path) == nullptr)
      continue;
    if (is_domain_file(path)) continue;
    files.push_back(describe(target / path.lexically_relative(root), path));
  }
}

FormulaFile FileFinder::describe(const std::string& name, const std::string& path) {
  require_readable(path);
  const FormulaFile* known = listed(path);
  FormulaFile file = known != nullptr ? *known : FormulaFile();
  file.name = to_utf8(fs::path(name).lexically_normal().string());
  file.path = path;
  if (has_pddl_extension(path) && needs_domain(portfolio::read_input_file(path)))
    file.domain = portfolio::domain_beside(path);
  return file;
}

const FormulaFile* FileFinder::listed(const std::string& path) {
  const fs::path file = fs::absolute(path).lexically_normal();
  for (fs::path folder = file; folder.has_relative_path();) {
    folder = folder.parent_path();
    const Listing& listing = listing_in(folder);
    if (listing.empty()) continue;
    const auto found = listing.find(key_of(file.lexically_relative(folder)));
    if (found != listing.end()) return &found->second;
  }
  return nullptr;
}

const FileFinder::Listing& FileFinder::listing_in(const std::string& folder) {
  const auto [known, is_new] = listings_.try_emplace(folder);
  const std::string path = fs::path(folder) / "expected.tsv";
  if (!is_new || access(path.c_str(), F_OK) != 0) return known->second;
  known->second = read_listing(path);
  const std::string warning = warning_about(known->second, path);
  if (!warning.empty()) warnings_.push_back(one_line(warning));
  return known->second;
}

}  // namespace ltlrace::benchmarks
