// The parts of jertl_engine._native. _native.pyi gives their types, and the package's modules their public faces.
#pragma once

#include "python/native/guarded_session.hpp"

namespace jertl::python {

void bind_rules(py::module_& module);
void bind_processors(py::module_& module);
void bind_changes(py::module_& module);
void bind_session(py::module_& module);
void bind_decision(const py::handle& session_class);

/// A capsule from which `Changes` is made, and the warnings.
py::tuple receipt_of(std::shared_ptr<GuardedChanges> changes);

}  // namespace jertl::python
