#include <pybind11/stl.h>

#include "jertl/version.hpp"
#include "python/native/bindings.hpp"
#include "python/native/records.hpp"
#include "python/native/values.hpp"

namespace jertl::python {
namespace {

template <class Explanation>
py::class_<Explanation> bind_explanation(py::module_& module, const char* name) {
  return py::class_<Explanation>(module, name)
      .def("to_text", [](const Explanation& self) { return lenient_text(self.to_text()); })
      .def("to_json", [](const Explanation& self) { return lenient_text(self.to_json()); })
      .def("to_dot", [](const Explanation& self) { return lenient_text(self.to_dot()); });
}

}  // namespace

void bind_rules(py::module_& module) {
  py::class_<Rules>(module, "Rules")
      .def(py::init<>())
      .def("kinds", &Rules::kinds)
      .def("warnings", [](const Rules& rules) { return records_of(rules.warnings()); });
  module.def("load", [](const std::string& path, const py::object& options) {
    const RulesOptions rules_options = rules_options_of(options);
    return unlocked([&] { return Rules::load(path, rules_options); });
  });
  module.def("parse", [](std::string_view text, const std::string& name, const py::object& options) {
    const RulesOptions rules_options = rules_options_of(options);
    return unlocked([&] { return Rules::parse(text, name, rules_options); });
  });

  bind_explanation<Obstacle>(module, "Obstacle");
  bind_explanation<Proof>(module, "Proof").def("asked", [](const Proof& proof) { return record_of(proof); });
}

}  // namespace jertl::python

PYBIND11_MODULE(_native, module) {
  pybind11::register_local_exception_translator(jertl::python::raise_in_python);
  module.attr("version") = JERTL_VERSION;
  jertl::python::bind_rules(module);
  jertl::python::bind_processors(module);
  jertl::python::bind_changes(module);
  jertl::python::bind_session(module);
}
