// ltlrace._core: the library's functions, on dicts. ltlrace/_core.pyi gives their types.
#include <system_error>

#include "from_python.h"
#include "to_python.h"

namespace ltlrace::python {
namespace {

using Text = std::string;
using Texts = std::vector<std::string>;
using Terms = std::vector<Term>;
using Any = py::handle;

template <class... Arguments>
void raise_as(const char* name, const Arguments&... arguments) {
  const py::object type = py::module_::import("ltlrace._errors").attr(name);
  PyErr_SetObject(type.ptr(), call(type, to_python(arguments)...).ptr());
}

void translate_exception(std::exception_ptr exception) {
  try {
    std::rethrow_exception(std::move(exception));
  } catch (const Error& error) {
    raise_as("Error", Text(error.what()));
  } catch (const Failure& failure) {
    raise_as("Failure", Text(failure.what()), failure.cause());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), error.what()).ptr());
  }
}

/// Calls a function of the library whose last parameters are its options and a Control. One dict
/// gives both.
template <class Options, class Function, class... Arguments>
py::object run(Function function, Any settings, const Arguments&... arguments) {
  const auto options = as<Options>(settings);
  const auto control = as<Control>(settings);
  const auto work = [&] { return function(arguments..., options, control); };
  if constexpr (std::is_void_v<decltype(work())>) {
    unlocked(work);
    return py::none();
  } else {
    return to_python(unlocked(work));
  }
}

void define_terms(py::module_& module) {
  py::class_<Term>(module, "Term").def("text", [](const Term& term) {
    return to_python(abandonable([term] { return term.str(); }));
  });
  module.def("literal", [](Any value, Any type) {
    return type.is_none() ? Term(as<Value>(value)) : Term(as<Value>(value), as<Type>(type));
  });
  module.def("variable",
             [](Any name, Any type) { return Term::variable(as<Text>(name), as<Type>(type)); });
  module.def("constant",
             [](Any name, Any type) { return Term::constant(as<Text>(name), as<Type>(type)); });
  module.def("named", [](Any name) { return Term::named(as<Text>(name)); });
  module.def("call", [](Any function, Any arguments) {
    return Term::call(as<Symbol>(function), as<Terms>(arguments));
  });
  module.def("apply", [](Any name, Any operands, Any indices) {
    return Term::apply(as<Text>(name), as<Terms>(operands),
                       as<std::vector<std::uint64_t>>(indices));
  });
  module.def("quantify", [](bool all, Any variables, const Term& body) {
    return (all ? Term::forall : Term::exists)(as<Terms>(variables), body);
  });
  module.def("build", [](const Term& term, Any settings) {
    const auto options = as<ParseOptions>(settings);
    return to_python(abandonable([=] { return build(term, options); }));
  });
  module.def("build_requirements", [](Any requirements, Any settings) {
    const auto terms = as<std::vector<std::pair<Text, Term>>>(requirements);
    const auto options = as<ParseOptions>(settings);
    return to_python(abandonable([=] { return build_requirements(terms, options); }));
  });
  module.def("property_text", [](const Term& term, const Formula& subject) {
    return to_python(abandonable([=] { return property_text(term, subject); }));
  });
}

void define_formulas(py::module_& module) {
  py::class_<Source>(module, "Source")
      .def(py::init(
          [](Any text, Any options) { return Source(as<Text>(text), as<ParseOptions>(options)); }))
      .def("text", [](const Source& source) { return py::bytes(source.text()); })
      .def("options", [](const Source& source) { return to_python(source.options()); });
  py::class_<Formula>(module, "Formula").def("symbols", [](const Formula& formula) {
    py::list symbols;
    for (const Symbol& symbol : formula.symbols()) symbols.append(to_python(symbol));
    return symbols;
  });
  module.def("read_file", [](Any path, Any settings) {
    return abandonable([path = as<Text>(path), options = as<ParseOptions>(settings)] {
      return Source::file(path, options);
    });
  });
  module.def("load", [](const Source& source, Any settings) {
    const auto control = as<Control>(settings);
    return to_python(unlocked([&] { return load(source, control); }));
  });
  module.def("generate", [](Any family, Any size) {
    return to_python(abandonable([name = as<Text>(family), size = as<std::uint64_t>(size)] {
      return generate(name, size);
    }));
  });
  module.def("encode", [](const Source& source, Any config, Any bound, Any settings) {
    const auto name = as<Text>(config);
    const auto steps = as<std::uint64_t>(bound);
    const auto control = as<Control>(settings);
    return to_python(unlocked([&] { return encode(source, name, steps, control); }));
  });
  module.def("convert", [](const Source& source, Any settings) {
    return run<ConvertOptions>(convert, settings, source);
  });
  module.def(
      "version", [] { return to_python(version()); }, "That of the library.");
  module.def(
      "configs", [] { return to_python(configs()); },
      "Every `strategy/backend` that a `config` may name.");
  module.def(
      "families", [] { return to_python(families()); }, "The built-in families of formulas.");
  module.def(
      "formats", [] { return to_python(formats()); }, "Those that `load` and `parse` read.");
  module.def(
      "output_formats", [] { return to_python(output_formats()); },
      "Those that `Spec.convert` writes.");
}

void define_questions(py::module_& module) {
  module.def("decide", [](const Source& source, Any settings) {
    return run<DecideOptions>(decide, settings, source);
  });
  module.def("verify", [](const Source& source, Any settings) {
    return run<DecideOptions>(verify, settings, source, std::nullopt);
  });
  module.def("analyze", [](const Source& source, Any settings) {
    return run<AnalyzeOptions>(analyze, settings, source);
  });
  py::class_<Table>(module, "Table").def(py::init(&table_of));
  module.def("check", [](const Source& source, Any evidence, Any settings) {
    return run<CheckOptions>(check, settings, source, as<Evidence>(evidence));
  });
  module.def("check_certificate", [](const Source& source, Any evidence, Any settings) {
    return run<CheckOptions>(check_certificate, settings, source, as<Evidence>(evidence));
  });
  module.def("monitor", [](const Source& source, Any rows, Any on_row, Any settings) {
    const std::function<void(const Outlook&)> callback =
        locking([on_row](const Outlook& outlook) { call(on_row, to_python(outlook)); });
    return run<MonitorOptions>(monitor, settings, source, as<Evidence>(rows), callback);
  });
  py::class_<Monitor>(module, "Monitor")
      .def(py::init([](const Source& source, Any settings) {
        const auto options = as<MonitorOptions>(settings);
        const auto control = as<Control>(settings);
        return unlocked([&] { return Monitor(source, options, control); });
      }))
      .def("step", [](Monitor& self, Any cells, Any settings) {
        const auto row = as<Row>(cells);
        const auto control = as<Control>(settings);
        return to_python(unlocked([&] { return self.step(row, control); }));
      });
}

void define_experiments(py::module_& module) {
  module.def("bench", [](Any settings) { return run<BenchOptions>(bench, settings); });
  module.def("frontier", [](Any settings) {
    return run<FrontierOptions>(frontier, settings, as<BenchOptions>(settings));
  });
  module.def("read_results", [](Any path) {
    return to_python(abandonable([path = as<Text>(path)] { return read_results(path); }));
  });
  module.def("report", [](Any files, Any out, Any settings) {
    return run<ReportOptions>(report, settings, as<Texts>(files), as<Text>(out));
  });
  module.def("compare", [](Any before, Any after, Any settings) {
    return run<CompareOptions>(compare, settings, as<Text>(before), as<Text>(after));
  });
  module.def("compare_configs", [](Any file, Any baseline, Any settings) {
    return run<CompareOptions>(compare_configs, settings, as<Text>(file), as<Text>(baseline));
  });
  module.def("merge", [](Any files, Any out, Any settings) {
    return run<MergeOptions>(merge, settings, as<Texts>(files), as<Text>(out));
  });
  module.def("reduce", [](const Source& source, Any settings) {
    return run<ReduceOptions>(reduce, settings, source);
  });
  module.def("track", [](Any runs, Any settings) {
    return run<TrackOptions>(track, settings, as<BenchOptions>(runs));
  });
  module.def("tune", [](Any runs, Any settings) {
    return run<TuneOptions>(tune, settings, as<BenchOptions>(runs));
  });
}

}  // namespace
}  // namespace ltlrace::python

PYBIND11_MODULE(_core, module) {
  using namespace ltlrace;
  pybind11::register_local_exception_translator(python::translate_exception);
  // Imported now, since an import may release the lock inside the guard of a static variable.
  python::helper("plain");
  pybind11::class_<Cancellation>(module, "Cancellation",
                                 "A request to stop, for the `cancel` of any number of calls.")
      .def(pybind11::init())
      .def("cancel", &Cancellation::cancel, "Stops them, and later ones too. From any thread.")
      .def_property_readonly("cancelled", &Cancellation::cancelled, "Whether `cancel` was called.");
  python::define_terms(module);
  python::define_formulas(module);
  python::define_questions(module);
  python::define_experiments(module);
}
