#include "from_python.h"

#include <algorithm>
#include <cstdint>

#include "to_python.h"

namespace ltlrace::python {
namespace {

[[noreturn]] void refuse(py::handle found, const std::string& expected) {
  PyErr_Clear();
  throw Error("expected " + expected + ", not " +
              std::string(py::str(call(helper("quoted"), found))));
}

/// The position of `from` among the words.
std::size_t choice(py::handle from, const std::vector<std::string>& words) {
  std::string expected;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (py::isinstance<py::str>(from) && as<std::string>(from) == words[i]) return i;
    expected += (i == 0 ? "'" : " or '") + words[i] + "'";
  }
  refuse(from, expected);
}

}  // namespace

void read(py::handle from, bool& truth) {
  if (!PyBool_Check(from.ptr())) refuse(from, "True or False");
  truth = from.ptr() == Py_True;
}

void read(py::handle from, std::uint64_t& count) {
  const auto index = py::reinterpret_steal<py::object>(PyNumber_Index(from.ptr()));
  const long long number = index ? PyLong_AsLongLong(index.ptr()) : -1;
  if (number < 0 || PyBool_Check(from.ptr())) refuse(from, "a whole number from 0 to 2^63 - 1");
  count = static_cast<std::uint64_t>(number);
}

void read(py::handle from, double& number) {
  number = PyFloat_AsDouble(from.ptr());
  if (PyErr_Occurred() != nullptr || PyBool_Check(from.ptr())) refuse(from, "a number");
}

void read(py::handle from, Seconds& time) {
  double seconds = 0;
  read(from, seconds);
  time = Seconds(seconds);
}

void read(py::handle from, char& sign) { sign = choice(from, {".", ","}) == 0 ? '.' : ','; }

void read(py::handle from, Sort& sort) {
  sort = choice(from, {"Int", "Real"}) == 0 ? Sort::Int : Sort::Real;
}

void read(py::handle from, Verdict& verdict) {
  verdict = choice(from, {"sat", "unsat"}) == 0 ? Verdict::Sat : Verdict::Unsat;
}

void read(py::handle from, ModelForm& form) {
  bool wanted = true;
  read(from, wanted);
  form = wanted ? ModelForm::Values : ModelForm::None;
}

void read(py::handle from, IfExists& action) {
  const std::vector actions{IfExists::Refuse, IfExists::Resume, IfExists::Overwrite};
  action = actions[choice(from, {"refuse", "resume", "overwrite"})];
}

void read(py::handle from, Cancellation& cancellation) {
  if (!py::isinstance<Cancellation>(from)) refuse(from, "an ltlrace.Cancellation");
  cancellation = from.cast<Cancellation>();
}

void read(py::handle from, Table& table) { table = from.cast<Table>(); }

void read(py::handle from, std::string& text) {
  if (PyBytes_Check(from.ptr())) {
    text = std::string(py::reinterpret_borrow<py::bytes>(from));
    return;
  }
  Py_ssize_t size = 0;
  const char* data = PyUnicode_AsUTF8AndSize(from.ptr(), &size);
  if (data == nullptr) refuse(from, "a text in Unicode");
  text.assign(data, static_cast<std::size_t>(size));
}

template <class Result, class... Arguments>
void read(py::handle from, std::function<Result(Arguments...)>& callback) {
  if (PyCallable_Check(from.ptr()) == 0) refuse(from, "a function");
  callback = locking([from](const auto&... arguments) {
    const py::object result = call(from, to_python(arguments)...);
    if constexpr (!std::is_void_v<Result>) return as<Result>(result);
  });
}

void read(py::handle from, LogOptions& options);
void read(py::handle from, OwnFamily& options);
void read(py::handle from, OwnEncoding& options);
void read(py::handle from, SlurmOptions& options);
void read(py::handle from, Thresholds& options);

template <class Item>
void read(py::handle from, std::vector<Item>& items) {
  for (const py::handle item : from) read(item, items.emplace_back());
}

template <class Item>
void read(py::handle from, std::optional<Item>& item) {
  read(from, item.emplace());
}

void read(py::handle from, std::vector<std::string>& texts) { read<std::string>(from, texts); }
void read(py::handle from, std::vector<std::uint64_t>& numbers) {
  read<std::uint64_t>(from, numbers);
}

void read(py::handle from, std::vector<Term>& terms) {
  for (const py::handle term : from) terms.push_back(term.cast<Term>());
}

void read(py::handle from, std::vector<std::pair<std::string, Term>>& requirements) {
  for (const auto& [name, term] : from.cast<py::dict>()) {
    requirements.emplace_back(as<std::string>(name), term.cast<Term>());
  }
}

// NOLINTBEGIN(misc-no-recursion): only as deep as sorts of arrays nest.
void read(py::handle from, Value& value) {
  int overflow = 0;
  if (from.is_none()) {
    value = {};
  } else if (PyBool_Check(from.ptr())) {
    value = from.ptr() == Py_True;
  } else if (PyFloat_CheckExact(from.ptr())) {
    value = PyFloat_AS_DOUBLE(from.ptr());
  } else if (PyUnicode_CheckExact(from.ptr())) {
    value = as<std::string>(from);
  } else if (PyLong_CheckExact(from.ptr())) {
    value = PyLong_AsLongLongAndOverflow(from.ptr(), &overflow);
    if (overflow != 0) value = Value::integer(as<std::string>(call(helper("digits"), from)));
  } else {
    // One of the above, or a tuple whose first item says what it is.
    const py::object plain = call(helper("plain"), from);
    if (!PyTuple_Check(plain.ptr())) return read(plain, value);
    const py::tuple parts = plain;
    if (choice(parts[0], {"real", "array"}) == 0) {
      value = Value::real(as<std::string>(parts[1]));
      return;
    }
    Value::Entries entries;
    for (const auto& [index, entry] : py::dict(parts[2])) {
      entries.emplace_back(as<Value>(index), as<Value>(entry));
    }
    value = Value::array(as<Value>(parts[1]), std::move(entries));
  }
}

void read(py::handle from, Type& type) {
  const auto kind = as<std::string>(from.attr("kind"));
  const auto name = as<std::string>(from.attr("name"));
  if (kind == "bool") type = Type::boolean();
  if (kind == "int") type = Type::integer();
  if (kind == "real") type = Type::real();
  if (kind == "uninterpreted") type = Type::uninterpreted(name);
  if (kind == "enum") {
    type = Type::enumeration(name, as<std::vector<std::string>>(from.attr("elements")));
  }
  if (kind == "array") {
    type = Type::array(as<Type>(from.attr("index")), as<Type>(from.attr("element")));
  }
  if (kind == "bits") {
    const auto width = as<std::uint64_t>(from.attr("width"));
    type = Type::bits(static_cast<std::uint32_t>(std::min<std::uint64_t>(width, UINT32_MAX)));
  }
}
// NOLINTEND(misc-no-recursion)

void read(py::handle from, Symbol& symbol) {
  symbol.role = Symbol::Role::Function;
  read(from.attr("name"), symbol.name);
  read(from.attr("sort"), symbol.type);
  read(from.attr("parameters"), symbol.parameters);
}

void read(py::handle from, Row& row) {
  for (const auto& [title, cell] : from.cast<py::dict>()) {
    row.emplace_back(as<std::string>(title), as<Value>(cell));
  }
}

namespace {

template <class Member>
void take(py::handle from, const char* name, Member& member) {
  const py::handle value = PyDict_GetItemString(from.ptr(), name);
  if (!value || value.is_none()) return;
  try {
    read(value, member);
  } catch (const Error& error) {
    throw Error(std::string(name) + ": " + error.what());
  }
}

}  // namespace

// The names are those of Python's parameters, which messages then show.
// clang-format off
#define OPTIONS(Struct, ...) void read(py::handle from, Struct& options) { __VA_ARGS__; }
#define M(member) take(from, #member, options.member)
#define AS(name, member) take(from, name, options.member)

OPTIONS(Evidence, M(name), M(text), M(table), M(stream))
OPTIONS(Control, AS("cancel", cancellation), M(on_warning), M(on_note), M(on_progress),
        options.on_wait = locking(check_signals))
OPTIONS(ParseOptions, M(name), M(default_sort), M(flexible), M(format), M(property), M(partial),
        M(initial_zero), M(domain), M(domain_text))
OPTIONS(ConvertOptions, M(format), M(validity))
OPTIONS(DecideOptions, M(config), AS("timeout", time_limit), AS("memory", memory_limit), M(bound),
        M(model), M(shortest), M(optimize), M(core), M(certificate), M(cores), M(suite), M(backend))
OPTIONS(AnalyzeOptions, AS("timeout", time_limit), AS("memory", memory_limit),
        AS("traces", trace_format))
OPTIONS(LogOptions, AS("case", case_column), AS("activity", activity_column),
        AS("time", time_column), AS("decimal", decimal_sign), M(strict))
OPTIONS(CheckOptions, AS("timeout", time_limit), M(validity), M(on_case), read(from, options.log))
OPTIONS(MonitorOptions, AS("timeout", look_ahead), read(from, options.log))

OPTIONS(OwnFamily, M(name), M(formula), M(expected), M(format), M(default_sort))
OPTIONS(OwnEncoding, M(name), M(script), M(format))
OPTIONS(SlurmOptions, M(shards), M(sbatch))
OPTIONS(BenchOptions, M(targets), M(families), M(filters), M(configs), M(out), M(if_exists),
        AS("timeout", time_limit), AS("cpu_time", cpu_limit), AS("memory", memory_limit), M(cores),
        M(race_cores), M(repeat), M(skip_after), M(certify), M(logs), M(label), M(shard), 
        AS("exclude", except), M(slurm), M(own_families), M(own_encodings), M(on_run),
        read(from, options.reading))
OPTIONS(FrontierOptions, M(least), M(most), M(precision))

OPTIONS(ReportOptions, M(figure), M(table), M(filters), M(configs), M(names), M(pool_seeds),
        M(metric), M(spread), M(baseline), M(title), M(size), M(x_axis), M(y_axis), M(per_instance),
        M(overwrite))
OPTIONS(Thresholds, M(time), M(effort), M(memory), M(floor), M(use_time), M(use_effort),
        M(any_host), M(any_solver))
OPTIONS(CompareOptions, M(format), M(filters), M(pool_seeds), M(all),
        read(from, options.thresholds))
OPTIONS(MergeOptions, M(overwrite))

OPTIONS(ReduceOptions, M(config), M(out), M(against), M(suite), M(match), AS("timeout", time_limit),
        AS("memory", memory_limit), M(cores))
OPTIONS(TrackOptions, M(commits), M(build), AS("build_timeout", build_limit), M(bisect),
        M(max_pairs), read(from, options.thresholds))
OPTIONS(TuneOptions, M(members), M(budget), M(hold_out), M(seed), M(vary_options))

#undef AS
#undef M
#undef OPTIONS
// clang-format on

}  // namespace ltlrace::python
