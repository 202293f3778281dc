// What to measure: instances, configurations and limits. A suite file, or a command line, says it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "benchmarks/suite/formula_files.h"
#include "benchmarks/suite/generator.h"
#include "generators/sizes.h"
#include "portfolio/process/limits.h"
#include "portfolio/race/race_config.h"

namespace ltlrace::benchmarks {

/// How to measure. What is left open falls to the enclosing suite, and then to the defaults.
struct Settings {
  std::vector<std::string> configs = {};
  std::optional<portfolio::Seconds> timeout = {};
  std::optional<std::uint64_t> memory = {};
  std::optional<std::size_t> repeat = {};
  /// After this many timeouts or memouts in a row, a family's larger sizes are skipped. 0 is never.
  std::optional<std::size_t> skip_after = {};
  /// The most cores that one race holds.
  std::optional<std::size_t> race_cores = {};
  /// For files whose sort is not listed.
  std::optional<Sort> sort = {};
  std::optional<portfolio::Seconds> cpu_time = {};
  /// These four are as in ReadOptions.
  std::optional<bool> flexible = {};
  std::optional<std::string> from = {};
  std::optional<std::string> property = {};
  std::optional<bool> partial = {};
  std::optional<bool> initial_zero = {};

  /// These settings, with what they leave open taken from `others`.
  Settings over(const Settings& others) const;
};

/// Instances that are measured alike.
struct Group {
  Settings settings = {};
  std::vector<FamilySizes> families = {};
  std::vector<FormulaFile> files = {};

  bool empty() const { return families.empty() && files.empty(); }
};

struct Suite {
  /// From which its relative paths start. Empty, or with a final slash.
  std::string folder = {};
  /// What `{checkout}` stands for in its commands. Empty but under `track`.
  std::string checkout = {};
  std::string description = {};
  /// Each group's settings already include these.
  Settings settings = {};
  std::vector<Group> groups = {};
  portfolio::Definitions defined = {};
  /// The groups point to them.
  std::vector<std::shared_ptr<const Generator>> generators = {};
  /// About lists of verdicts that check less than they seem to.
  std::vector<std::string> warnings = {};

  std::vector<const Family*> own_families() const;
};

/// Reads TOML. Messages call it `name`, and its relative paths start from `folder`. It may
/// name the generators and encodings of `given`, which it then has too. Throws InputError, with the
/// line.
Suite parse_suite(std::string_view text, const std::string& name, const std::string& folder = {},
                  const std::string& checkout = {}, const Suite& given = {});

struct BuiltinSuite {
  std::string_view name;
  std::string_view text;
};

/// The files of benchmarks/suites.
std::span<const BuiltinSuite> builtin_suites();

/// A built-in suite, or a file that ends in .toml. Throws InputError.
Suite load_suite(const std::string& name, const Suite& given = {});

/// What a command line asks for.
struct Selection {
  /// Built-in suites, suite files, formula files, folders and patterns.
  std::vector<std::string> targets = {};
  /// FAMILY=SIZES, for built-in families and those that the suites define.
  std::vector<std::string> families = {};
  /// These prevail over the suites' own.
  Settings settings = {};
  /// Shell patterns. If there are any, an instance must match one: by its name, by its file's name
  /// without the folders, or by its family.
  std::vector<std::string> filters = {};
  /// For what both they and the suites leave open.
  Settings fallback = {};
  /// As in Suite.
  std::string checkout = {};
  /// As for `parse_suite`.
  Suite given = {};
};

/// One suite for all of it. Instances that come from no suite take the settings of the last suite.
/// Throws InputError.
Suite select(const Selection& selection);

}  // namespace ltlrace::benchmarks
