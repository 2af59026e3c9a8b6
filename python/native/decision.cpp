// reset(), add(), run() and facts(), the four calls of one decision. They use Python's own fast convention, because
// pybind11's dispatch would be a large part of their cost.
#include "python/native/bindings.hpp"
#include "python/native/guarded_session.hpp"
#include "python/native/values.hpp"

namespace jertl::python {
namespace {

std::string_view name_in(PyObject* argument) {
  if (!PyUnicode_Check(argument)) throw py::type_error("a kind's name must be a str");
  Py_ssize_t size = 0;
  const char* data = PyUnicode_AsUTF8AndSize(argument, &size);
  if (data == nullptr) throw py::error_already_set();
  return {data, static_cast<std::size_t>(size)};
}

py::object quick_reset(GuardedSession& self, PyObject* const* /*arguments*/) {
  self.use([](Session& session) { session.reset(); });
  return py::none();
}

py::object quick_add(GuardedSession& self, PyObject* const* arguments) {
  const boost::json::value value = json_of(arguments[1]);
  self.use([&](Session& session) { session.add(name_in(arguments[0]), value); });
  return py::none();
}

py::object quick_run(GuardedSession& self, PyObject* const* /*arguments*/) {
  return receipt_of(self.commit([](Session& session) { return session.run(); }));
}

py::object quick_facts(GuardedSession& self, PyObject* const* arguments) {
  const auto facts = self.use([&](Session& session) { return session.facts(name_in(arguments[0])); });
  return python_of(std::span(facts));
}

template <auto kCall, Py_ssize_t kArity>
PyObject* call_quickly(PyObject* self, PyObject* const* arguments, Py_ssize_t count) {
  try {
    if (count != kArity) throw py::type_error("the number of arguments is wrong");
    return kCall(py::handle(self).cast<GuardedSession&>(), arguments).release().ptr();
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (const Error&) {
    raise_in_python(std::current_exception());
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

template <auto kCall, Py_ssize_t kArity>
void define_quick(const py::handle& session_class, const char* name) {
  static PyMethodDef definition{
      name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(call_quickly<kCall, kArity>)), METH_FASTCALL};
  PyObject* method = PyDescr_NewMethod(reinterpret_cast<PyTypeObject*>(session_class.ptr()), &definition);
  if (method == nullptr) throw py::error_already_set();
  session_class.attr(name) = py::reinterpret_steal<py::object>(method);
}

}  // namespace

void bind_decision(const py::handle& session_class) {
  define_quick<quick_reset, 0>(session_class, "reset");
  define_quick<quick_add, 2>(session_class, "add");
  define_quick<quick_run, 0>(session_class, "run");
  define_quick<quick_facts, 1>(session_class, "facts");
}

}  // namespace jertl::python
