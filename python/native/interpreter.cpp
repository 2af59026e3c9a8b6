#include "python/native/interpreter.hpp"

#include <unistd.h>

#include <chrono>
#include <string>
#include <utility>

#include "jertl/error.hpp"
#include "python/native/records.hpp"
#include "python/native/values.hpp"

namespace jertl::python {
namespace {

/// What a signal handler raised on this thread, until the work that it stopped has unwound.
thread_local PyObject* interrupting = nullptr;

/// As it exits, Python ends each daemon thread that asks for the lock, by unwinding its stack. The engine's handlers
/// would take that for a failure and abort the process, so such a thread sleeps here instead.
template <class Call>
auto sleeping_if_ended(Call call) {
  struct Sleeper {
    bool ended = true;
    ~Sleeper() {
      if (!ended) return;
      for (;;) pause();
    }
  } sleeper;
  auto result = call();
  sleeper.ended = false;
  return result;
}

py::object exception_of(const py::error_already_set& error) {
  if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
  return error.value();
}

bool signal_handler_raised() noexcept {
  // The lock may take some milliseconds to get, so this asks seldom.
  constexpr std::chrono::milliseconds kBetweenPolls{50};
  thread_local std::chrono::steady_clock::time_point last_poll;
  if (interrupting != nullptr) return true;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_poll < kBetweenPolls) return false;
  last_poll = now;
  const Locked locked;
  if (PyErr_CheckSignals() != 0) interrupting = exception_of(py::error_already_set()).release().ptr();
  return interrupting != nullptr;
}

void set_exception(const py::object& exception) {
  PyErr_SetObject(py::type::handle_of(exception).ptr(), exception.ptr());
}

bool raise_interruption() {
  if (interrupting == nullptr) return false;
  set_exception(py::reinterpret_steal<py::object>(std::exchange(interrupting, nullptr)));
  return true;
}

const char* class_of(const Error& error) {
  if (dynamic_cast<const RulesError*>(&error) != nullptr) return "RulesError";
  if (dynamic_cast<const InputError*>(&error) != nullptr) return "InputError";
  if (dynamic_cast<const RunError*>(&error) != nullptr) return "RunError";
  if (dynamic_cast<const StoreError*>(&error) != nullptr) return "StoreError";
  return "Error";
}

const char* name_of(RunError::Cause cause) {
  switch (cause) {
    case RunError::Cause::rule: break;
    case RunError::Cause::cancelled: return "cancelled";
    case RunError::Cause::timeout: return "timeout";
    case RunError::Cause::memory: return "memory";
    case RunError::Cause::limit: return "limit";
    case RunError::Cause::host: return "host";
    case RunError::Cause::misuse: return "misuse";
  }
  return "rule";
}

/// The Python exception behind `error`, if there is one.
py::object python_cause_of(const Error& error) {
  try {
    std::rethrow_if_nested(error);
  } catch (const PythonFailure& failure) {
    return failure.exception();
  } catch (...) {
    return {};
  }
  return {};
}

void set_exception_for(const Error& error) try {
  py::object cause = python_cause_of(error);
  // KeyboardInterrupt and SystemExit are no failures of the run.
  if (cause && !py::isinstance(cause, PyExc_Exception)) return set_exception(cause);
  const py::object exception =
      package_member("errors", class_of(error))(lenient_text(error.what()), records_of(error.diagnostics()));
  if (const auto* run = dynamic_cast<const RunError*>(&error)) exception.attr("cause") = name_of(run->cause());
  if (cause) PyException_SetCause(exception.ptr(), cause.release().ptr());
  set_exception(exception);
} catch (py::error_already_set& meanwhile) {
  meanwhile.restore();
}

}  // namespace

store::Interruption watch_signals() { return store::Interruption(signal_handler_raised); }

Unlocked::Unlocked() : interruption_(watch_signals()), thread_(PyEval_SaveThread()) {}

Unlocked::~Unlocked() {
  sleeping_if_ended([this] { return PyEval_RestoreThread(thread_), true; });
}

void raise_late_interruption() {
  if (raise_interruption()) throw py::error_already_set();
}

Locked::Locked() : state_(sleeping_if_ended(PyGILState_Ensure)) {}

Shared share(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* shared) {
            const Locked locked;
            delete shared;
          }};
}

PythonFailure::PythonFailure(const py::error_already_set& error)
    : std::runtime_error(package_member("errors", "_summary")(error.value()).cast<std::string>()),
      exception_(share(exception_of(error))) {}

py::object call_back(const py::handle& function, const py::tuple& arguments) {
  PyObject* result = sleeping_if_ended([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

py::object package_member(const char* module, const char* name) {
  return py::module_::import((std::string("jertl_engine.") + module).c_str()).attr(name);
}

void raise_in_python(std::exception_ptr failure) {
  if (raise_interruption()) return;
  try {
    std::rethrow_exception(std::move(failure));
  } catch (const PythonFailure& python) {
    set_exception(python.exception());
  } catch (const Error& error) {
    set_exception_for(error);
  }
}

void throw_usage_error(const char* message) {
  set_exception(package_member("errors", "UsageError")(message));
  throw py::error_already_set();
}

}  // namespace jertl::python
