// The interpreter's lock, its signals and its exceptions, as the engine's calls and callbacks need them.
//
// Invariant: a thread that may wait for the engine's other threads does not hold the lock, since they may call Python.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <stdexcept>

#include "store/base/interruption.hpp"

namespace jertl::python {

namespace py = pybind11;

/// While the result lives, long work runs Python's signal handlers now and then. If one of them raises, the work fails,
/// and raise_in_python() raises that exception in the place of the failure.
store::Interruption watch_signals();

/// Releases the lock, and watches for signals.
class Unlocked {
 public:
  Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

 private:
  store::Interruption interruption_;
  PyThreadState* thread_;
};

/// Raises what a signal handler raised during work that came to its end all the same.
void raise_late_interruption();

template <class Work>
auto unlocked(Work work) {
  auto result = (Unlocked(), work());
  raise_late_interruption();
  return result;
}

/// Holds the lock, on any thread.
class Locked {
 public:
  Locked();
  Locked(const Locked&) = delete;
  Locked& operator=(const Locked&) = delete;
  ~Locked() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

/// A reference that may be copied and dropped without the lock.
using Shared = std::shared_ptr<py::object>;
Shared share(py::object object);

/// Carries a Python exception through the engine.
class PythonFailure : public std::runtime_error {
 public:
  explicit PythonFailure(const py::error_already_set& error);
  const py::object& exception() const { return *exception_; }

 private:
  Shared exception_;
};

/// Does `work` for the engine, with the lock. Throws PythonFailure for an exception of Python's.
template <class Work>
auto locked(Work work) {
  const Locked lock;
  try {
    return work();
  } catch (const py::error_already_set& error) {
    throw PythonFailure(error);
  }
}

/// Calls a function of the user's, from inside locked().
py::object call_back(const py::handle& function, const py::tuple& arguments);

/// An attribute of one of the package's own modules.
py::object package_member(const char* module, const char* name);

/// Sets Python's exception for a jertl::Error, and rethrows any other.
void raise_in_python(std::exception_ptr failure);
[[noreturn]] void throw_usage_error(const char* message);

}  // namespace jertl::python
