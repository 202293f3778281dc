// The library's values as Python's. A struct becomes a dict of its members, and an enum a word.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "lock.h"
#include "ltlrace/ltlrace.h"

namespace ltlrace::python {

/// A function or a class of ltlrace/_values.py.
py::object helper(const char* name);

py::object to_python(const std::string& text);
py::object to_python(Seconds time);
py::object to_python(const Value& value);
py::object to_python(const std::vector<Value>& values);
py::object to_python(const Type& type);
py::object to_python(Verdict verdict);
py::object to_python(Cause cause);
py::object to_python(const Symbol& it);
py::object to_python(const ParseOptions& it);
py::object to_python(const Formula& it);
py::object to_python(const Progress& it);
py::object to_python(const Decision& it);
py::object to_python(const Verification& it);
py::object to_python(const Analysis& it);
py::object to_python(const CaseResult& it);
py::object to_python(const CheckReport& it);
py::object to_python(const Outlook& it);
py::object to_python(const Run& run);
py::object to_python(const std::vector<Run>& runs);
py::object to_python(const RunReport& it);
py::object to_python(const BenchReport& it);
py::object to_python(const Comparison& it);
py::object to_python(const MergeReport& it);
py::object to_python(const Reduction& it);
py::object to_python(const TrackReport& it);
py::object to_python(const TuneReport& it);
py::object to_python(const std::vector<std::string>& texts);

template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
py::object to_python(Number number) {
  return py::cast(number);
}

}  // namespace ltlrace::python
