// Python's values as the library's. A struct is read from a dict of its members, where None or no
// entry leaves the default. What does not fit throws Error.
#pragma once

#include <string>
#include <vector>

#include "lock.h"
#include "ltlrace/ltlrace.h"

namespace ltlrace::python {

void read(py::handle from, std::string& text);
void read(py::handle from, std::uint64_t& count);
void read(py::handle from, std::vector<std::string>& texts);
void read(py::handle from, std::vector<std::uint64_t>& numbers);
void read(py::handle from, std::vector<Term>& terms);
void read(py::handle from, std::vector<std::pair<std::string, Term>>& requirements);
void read(py::handle from, Value& value);
void read(py::handle from, Row& row);
void read(py::handle from, Type& type);
void read(py::handle from, Symbol& symbol);
void read(py::handle from, Evidence& options);
// These keep no reference to the callbacks: the dict must outlive them.
void read(py::handle from, Control& options);
void read(py::handle from, ParseOptions& options);
void read(py::handle from, ConvertOptions& options);
void read(py::handle from, DecideOptions& options);
void read(py::handle from, AnalyzeOptions& options);
void read(py::handle from, CheckOptions& options);
void read(py::handle from, MonitorOptions& options);
void read(py::handle from, BenchOptions& options);
void read(py::handle from, FrontierOptions& options);
void read(py::handle from, ReportOptions& options);
void read(py::handle from, CompareOptions& options);
void read(py::handle from, MergeOptions& options);
void read(py::handle from, ReduceOptions& options);
void read(py::handle from, TrackOptions& options);
void read(py::handle from, TuneOptions& options);

template <class Result>
Result as(py::handle from) {  // NOLINT(misc-no-recursion): only as deep as arrays nest.
  Result result{};
  read(from, result);
  return result;
}

/// From triples of a title, a kind and cells: see ltlrace/_evidence.py.
Table table_of(py::handle columns);

}  // namespace ltlrace::python
