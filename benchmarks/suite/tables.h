// The tables in which a suite defines names, such as [solvers.NAME], and what their readers share.
// A new one is a file in this folder, a function here, and a row in suite_file.cpp.
#pragma once

#include <string>
#include <vector>

#include "benchmarks/suite/suite.h"
#include "engine/formats/format.h"
#include "support/toml_value.h"

namespace ltlrace::benchmarks {

// Each reads one [TABLE.NAME] into the suite. NAME is `entry.key()`.

void read_generator(const TomlValue& entry, Suite& suite);
void read_solver(const TomlValue& entry, Suite& suite);
void read_backend(const TomlValue& entry, Suite& suite);
void read_encoding(const TomlValue& entry, Suite& suite);
void read_variant(const TomlValue& entry, Suite& suite);
/// All of these two tables at the top of a file, each after those that it names.
void read_variants_and_portfolios(const TomlValue& top, Suite& suite);

/// Nothing if the table lacks the key.
std::optional<std::size_t> read_count(const TomlValue& table, std::string_view key,
                                      std::size_t least);
portfolio::Seconds read_seconds(const TomlValue& value);
Sort read_sort(const TomlValue& value);
/// The name of a file format.
std::string read_format(const TomlValue& value, Use use);

/// The words of a command, as they are written.
std::vector<std::string> read_words(const TomlValue& value);
/// A program with a `/` in its name is relative to the suite's folder.
std::string program_path(const std::string& name, const Suite& suite);
/// Fills in `{checkout}` in these words of `value`. Refuses it where there is no checkout.
void fill_checkout(std::vector<std::string>& words, const TomlValue& value, const Suite& suite);
/// The words, with `{checkout}` filled in, and the program's path first.
std::vector<std::string> read_command(const TomlValue& value, const Suite& suite);
/// The same for an encoding or a preprocessor, with `{file}` and perhaps `{k}`. An argument that
/// names a file in the suite's folder is relative to the suite too.
std::vector<std::string> read_user_command(const TomlValue& value, const Suite& suite,
                                           bool takes_bound);

/// Refuses a key that `--config` could not name. `what` is "solver", say.
void check_config_name(const TomlValue& entry, std::string_view what);
/// Adds a configuration that `entry` defines, unless its name is taken.
void define_member(const TomlValue& entry, portfolio::Member member, Suite& suite);
void define_portfolio(const TomlValue& entry, portfolio::RaceConfig variant, Suite& suite);

/// One choice of a value for each key of a table.
struct SweepPoint {
  /// For the end of a configuration's name: `:seed=1,mode=a`, from the keys that have lists.
  std::string suffix = {};
  /// In the order of the file. Each knows its key.
  std::vector<TomlValue> values = {};
};

/// Every combination of the values of a table whose lists are swept. The last key changes fastest.
std::vector<SweepPoint> read_sweep(const TomlValue& table);
/// A value of a sweep as text: a word, `true` or `false`.
std::string sweep_word(const TomlValue& value);

}  // namespace ltlrace::benchmarks
