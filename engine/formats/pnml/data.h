// The variables of a net, and the guards over them.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/formats/input.h"
#include "engine/formats/pnml/net.h"
#include "engine/formats/process/builder.h"

namespace ltlrace::pnml {

/// What a transition does with the data. Variables are given by their index in the net.
struct Access {
  /// Over the variables, and `next` of the written ones. It means something only in a state that
  /// has a successor.
  Term guard;
  std::set<std::size_t> read;
  std::set<std::size_t> written;
};

/// Strings can only be equal or not, and there are infinitely many, so integers stand for them: the
/// i-th string of the file is i, and every other integer is some other string.
class Data {
 public:
  /// Declares the variables, and requires their bounds and initial values. `initial_zero` is as in
  /// ReadOptions.
  Data(process::Builder& builder, const Net& net, bool initial_zero = false);

  const std::vector<Term>& variables() const { return terms_; }
  /// For each variable, that it lies within its bounds, and what is known of its first value.
  const std::vector<Term>& domains() const { return domains_; }
  const std::vector<Term>& starts() const { return starts_; }
  /// The variables that were to start at 0, but whose bounds exclude it. They start anywhere.
  const std::set<std::size_t>& never_zero() const { return never_zero_; }
  /// The strings that the file has named so far.
  const std::vector<std::string>& strings() const { return strings_; }
  /// After `declare_strings`: the constant for each.
  const std::vector<Term>& string_constants() const { return constants_; }

  /// Throws InputError.
  Access access(const Transition& transition);
  /// Gives each string a constant, so that a property can name it.
  void declare_strings();
  /// How a log gives the strings.
  void describe_strings(LogForm& form) const;
  /// Keeps a property from comparing the integer that stands for a string with a number.
  PropertyFilter string_filter() const;

 private:
  class GuardReader;
  /// How a guard names a variable.
  struct Spelling {
    std::size_t variable = 0;
    enum { Plain, Read, Written } suffix = Plain;
  };

  void add_spellings();
  void require_values(const Variable& variable, Term term);
  Number value(const Variable& variable, const Text& text);
  Number string_code(const std::string& text);
  /// Nothing if the text is no date.
  std::optional<Number> date_value(std::string_view text, Offset at);
  [[noreturn]] void fail_undeclared(Offset at, std::string_view name) const;

  process::Builder& builder_;
  const Net& net_;
  bool initial_zero_;
  std::vector<Term> terms_;
  std::vector<Term> domains_;
  std::vector<Term> starts_;
  std::set<std::size_t> never_zero_;
  std::map<std::string, std::size_t, std::less<>> indices_;
  std::map<std::string, Spelling, std::less<>> spellings_;
  std::vector<std::string> strings_;
  std::vector<Term> constants_;  // For each string.
  std::map<std::string, std::size_t> codes_;
  /// Whether the dates so far have a time zone.
  std::optional<bool> zoned_;
  /// Each variable has a Java class for its type, as in ProM.
  bool java_ = true;
  bool has_dates_ = false;
  /// Some transition has a `writeVariable`.
  bool lists_writes_ = false;
};

}  // namespace ltlrace::pnml
