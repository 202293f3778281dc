#include "to_python.h"

namespace ltlrace::python {

py::object to_python(Sort sort);
py::object to_python(Validity validity);
py::object to_python(Acceptance acceptance);
py::object to_python(Symbol::Role role);
py::object to_python(Comparison::Outcome outcome);
py::object to_python(Soundness::Counterexample::Kind kind);
py::object to_python(const Interpretation& it);
py::object to_python(const Witness& it);
py::object to_python(const Conjunct& it);
py::object to_python(const Certificate& it);
py::object to_python(const Optimality& it);
py::object to_python(const Plan& it);
py::object to_python(const MemberReport& it);
py::object to_python(const Statistics::Phases& it);
py::object to_python(const Soundness::Counterexample& it);
py::object to_python(const Soundness::Transition& it);
py::object to_python(const Soundness& it);
py::object to_python(const Consistency::Flaw& it);
py::object to_python(const Consistency::Trace& it);
py::object to_python(const Consistency::Requirement& it);
py::object to_python(const Consistency::Activity& it);
py::object to_python(const Consistency& it);
py::object to_python(const ConstraintCounts& it);
py::object to_python(const Conformance& it);
template <class Item>
py::object to_python(const std::vector<Item>& items);

template <class Item>
py::object to_python(const std::optional<Item>& item) {
  return item ? to_python(*item) : py::none();
}

template <class First, class Second>
py::object to_python(const std::pair<First, Second>& pair) {
  return py::make_tuple(to_python(pair.first), to_python(pair.second));
}

// NOLINTBEGIN(misc-no-recursion): only as deep as sorts of arrays nest.
template <class Item>
py::object to_python(const std::vector<Item>& items) {
  py::list list;
  for (const Item& item : items) {
    if (list.size() % 1024 == 1023) check_signals();
    list.append(to_python(item));
  }
  return list;
}

namespace {

py::object whole_number(const std::string& digits) {
  // Python's own reading of digits refuses more than 4,300.
  if (digits.size() > 18) return call(helper("integer"), to_python(digits));
  return py::int_(std::stoll(digits));
}

py::object array_of(const Value& value) {
  py::dict entries;
  for (const auto& [index, entry] : value.exceptions()) {
    entries[to_python(index)] = to_python(entry);
  }
  return call(helper("ArrayValue"), entries, to_python(value.otherwise()));
}

py::object dict_of(std::initializer_list<std::pair<const char*, py::object>> members) {
  py::dict dict;
  for (const auto& [name, value] : members) dict[name] = value;
  return dict;
}

py::object word(const char* text) { return py::str(text); }

}  // namespace

py::object to_python(const Value& value) {
  switch (value.kind()) {
    case Value::Kind::Missing: return py::none();
    case Value::Kind::Bool: return py::bool_(value.to_bool());
    case Value::Kind::Int:
    case Value::Kind::Bits:
      if (value.fits_int64()) return py::int_(value.to_int64());
      return whole_number(value.numerator());
    case Value::Kind::Real:
      return call(helper("Fraction"), whole_number(value.numerator()),
                  whole_number(value.denominator()));
    case Value::Kind::Float: return py::float_(value.to_double());
    case Value::Kind::Text: return to_python(value.str());
    case Value::Kind::Array: return array_of(value);
  }
  return py::none();
}

py::object to_python(const Type& type) {
  const auto sort = [&](const char* kind, const auto&... parameters) {
    return py::make_tuple(kind, to_python(type.name()), parameters...);
  };
  switch (type.kind()) {
    case Type::Kind::Bool: return sort("bool");
    case Type::Kind::Int: return sort("int");
    case Type::Kind::Real: return sort("real");
    case Type::Kind::Enumeration: return sort("enum", to_python(type.elements()));
    case Type::Kind::Uninterpreted: return sort("uninterpreted");
    case Type::Kind::Bits: return sort("bits", type.width());
    case Type::Kind::Array:
      return sort("array", to_python(type.index()), to_python(type.element()));
  }
  return py::none();
}
// NOLINTEND(misc-no-recursion)

py::object helper(const char* name) {
  static const py::handle values = py::module_::import("ltlrace._values").release();
  return values.attr(name);
}

py::object to_python(const std::string& text) {
  // A message may quote a path, or a program's output, that is not in UTF-8.
  PyObject* decoded =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(decoded);
}

py::object to_python(Seconds time) { return py::float_(time.count()); }
py::object to_python(const std::vector<Value>& values) { return to_python<Value>(values); }
py::object to_python(const std::vector<Run>& runs) { return to_python<Run>(runs); }
py::object to_python(const std::vector<std::string>& texts) {
  return to_python<std::string>(texts);
}

py::object to_python(Verdict verdict) {
  switch (verdict) {
    case Verdict::Sat: return word("sat");
    case Verdict::Unsat: return word("unsat");
    case Verdict::Unknown: break;
  }
  return word("unknown");
}

py::object to_python(Validity validity) {
  switch (validity) {
    case Validity::Valid: return word("valid");
    case Validity::NotValid: return word("not valid");
    case Validity::Unknown: break;
  }
  return word("unknown");
}

py::object to_python(Acceptance acceptance) {
  switch (acceptance) {
    case Acceptance::Accepted: return word("ACCEPTED");
    case Acceptance::Rejected: return word("REJECTED");
    case Acceptance::Unchecked: break;
  }
  return word("UNCHECKED");
}

py::object to_python(Cause cause) {
  switch (cause) {
    case Cause::GaveUp: return word("gave up");
    case Cause::Timeout: return word("timeout");
    case Cause::Memout: return word("memout");
    case Cause::Fault: return word("fault");
    case Cause::Cancelled: return word("cancelled");
    case Cause::Conflict: return word("conflict");
    case Cause::None: break;
  }
  return py::none();
}

py::object to_python(Sort sort) {
  switch (sort) {
    case Sort::Int: return word("Int");
    case Sort::Real: break;
  }
  return word("Real");
}

py::object to_python(Symbol::Role role) {
  switch (role) {
    case Symbol::Role::Variable: return word("variable");
    case Symbol::Role::Constant: return word("constant");
    case Symbol::Role::Function: break;
  }
  return word("function");
}

py::object to_python(Comparison::Outcome outcome) {
  switch (outcome) {
    case Comparison::Outcome::Pass: return word("pass");
    case Comparison::Outcome::Fail: return word("fail");
    case Comparison::Outcome::CannotTell: break;
  }
  return word("cannot tell");
}

py::object to_python(Soundness::Counterexample::Kind kind) {
  switch (kind) {
    case Soundness::Counterexample::Kind::Deadlock: return word("deadlock");
    case Soundness::Counterexample::Kind::Livelock: return word("livelock");
    case Soundness::Counterexample::Kind::Leftover: return word("leftover");
    case Soundness::Counterexample::Kind::Unbounded: break;
  }
  return word("unbounded");
}

// clang-format off
#define RECORD(Struct, ...) py::object to_python(const Struct& it) { return dict_of({__VA_ARGS__}); }
#define M(member) {#member, to_python(it.member)}
#define AS(name, value) {name, to_python(it.value)}

RECORD(Symbol, M(name), M(role), M(type), M(parameters))
RECORD(ParseOptions, {"name", py::bytes(it.name)}, M(default_sort), M(flexible), M(format),
       M(property), M(partial), M(initial_zero), {"domain", py::bytes(it.domain)},
       {"domain_text", it.domain_text ? py::bytes(*it.domain_text) : py::object(py::none())})
RECORD(Formula, {"formula", py::cast(it)}, {"source", py::cast(Source(it))},
       AS("format", format()), AS("expected", expected()), AS("warnings", warnings()))
RECORD(Progress, M(stage), M(done), M(total), M(detail))

RECORD(Interpretation, M(name), M(table), M(otherwise))
RECORD(Witness, M(size), M(variables), M(constants), M(functions), M(json), M(text))
RECORD(Conjunct, M(name), M(formula), M(line), M(column), M(needed))
RECORD(Certificate, M(script), M(detail))
RECORD(Optimality, M(proved), M(detail))
RECORD(Plan, M(text), M(length), M(metric), AS("steps", steps()))
RECORD(MemberReport, M(config), M(status), M(detail), AS("wall_s", wall))
RECORD(Statistics::Phases, AS("encode_s", encode), AS("solver_s", solver), AS("check_s", check),
       M(terms))
RECORD(Decision, M(verdict), M(cause), M(detail), M(config), M(model), M(checked),
       M(plan), M(core), M(certificate), M(shortest), M(optimal), M(vacuous), M(model_failure),
       M(members), AS("wall_s", statistics.wall), AS("effort", statistics.effort),
       AS("solver_calls", statistics.solver_calls), AS("phases", statistics.phases))
RECORD(Verification, M(validity), M(search))

RECORD(Soundness::Counterexample, M(kind), M(transitions), M(table), M(model), M(explanation))
RECORD(Soundness::Transition, M(id), M(label), M(fires))
RECORD(Soundness, M(can_complete), M(completes_properly), M(stuck), M(leftover), M(unbounded),
       M(transitions), M(obstacle), M(warnings))
RECORD(Consistency::Flaw, M(present), M(causes))
RECORD(Consistency::Trace, M(extension), M(text))
RECORD(Consistency::Requirement, M(name), M(text), M(redundant), M(vacuous), M(trace))
RECORD(Consistency::Activity, M(name), M(dead))
RECORD(Consistency, M(requirements), M(activities), M(conflict), M(perhaps_needless),
       M(only_short), M(longest_model), M(obstacle), M(warnings))
RECORD(Analysis, M(result), M(soundness), M(consistency), M(undecided))

RECORD(ConstraintCounts, M(name), M(text), M(satisfied), M(vacuous), M(violated), M(unchecked),
       M(activations))
RECORD(CaseResult, AS("case", name), AS("result", status), M(events), AS("event", deviation.event),
       AS("activity", deviation.activity), AS("line", deviation.line),
       AS("constraint", deviation.constraint), AS("reason", deviation.reason))
RECORD(Conformance, M(cases), M(events), M(accepted), M(rejected), M(unchecked), M(constraints),
       M(examples))
RECORD(CheckReport, M(status), M(cause), M(detail), M(log), M(plan))
RECORD(Outlook, {"words", to_python(std::string(it.words()))}, M(satisfied), M(permanent),
       M(constraint), AS("case", case_name), M(row))

RECORD(RunReport, M(run), M(title), M(outcome), M(failed))
RECORD(BenchReport, M(runs), M(table), M(alarms), M(rows), M(wrong), M(interrupted))
RECORD(Comparison, M(outcome), M(text))
RECORD(MergeReport, M(rows), M(missing), M(wrong), M(faults), M(text))
RECORD(Reduction, {"text", py::bytes(it.text)}, M(reading), M(tests), M(interrupted))
RECORD(TrackReport, M(changes), M(rows), M(interrupted))
RECORD(TuneReport, M(members), M(text), {"runs", py::bytes(it.runs)}, M(wrong), M(interrupted))

#undef AS
#undef M
#undef RECORD
// clang-format on

py::object to_python(const Run& run) {
  py::dict cells;
  for (const auto& [column, cell] : run.row) {
    // So that all rows share their keys.
    PyObject* key = to_python(column).release().ptr();
    PyUnicode_InternInPlace(&key);
    cells[py::reinterpret_steal<py::object>(key)] = to_python(cell);
  }
  return cells;
}

}  // namespace ltlrace::python
