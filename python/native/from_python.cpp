// Reads a Python value as JSON, and refuses what JSON cannot hold.
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <string>

#include "jertl/error.hpp"
#include "jertl/json.hpp"
#include "python/native/values.hpp"
#include "store/base/budget.hpp"
#include "store/base/faults.hpp"
#include "store/base/platform/platform.hpp"

namespace jertl::python {
namespace {

namespace json = boost::json;

/// Where a value lies in those around it.
struct Place {
  py::handle value;
  const Place* outer = nullptr;
  std::size_t index = 0;
  std::string_view key = {};  // its data is null in an array
};

[[noreturn]] void refuse(const Place& place, const std::string& cause) {
  std::string path;
  for (const Place* at = &place; at->outer != nullptr; at = at->outer) {
    path.insert(0, fmt::format("[{}]", at->key.data() != nullptr ? to_json(json::string_view(at->key))
                                                                 : std::to_string(at->index)));
  }
  throw InputError(path.empty() ? cause : fmt::format("{}, at {}", cause, path));
}

bool is_abstract(py::handle value, const char* name) {
  return py::isinstance(value, py::module_::import("collections.abc").attr(name));
}

class JsonReader {
 public:
  json::value read(const Place& place, std::size_t depth) {
    PyObject* value = place.value.ptr();
    if (PyUnicode_Check(value)) return json::string_view(text(place, value));
    if (PyBool_Check(value)) return value == Py_True;
    if (PyLong_Check(value)) return integer(place, value);
    if (value == Py_None) return nullptr;
    if (PyDict_CheckExact(value)) return object(place, value, depth);
    if (PyList_Check(value) || PyTuple_Check(value)) return array(place, value, depth);
    if (PyFloat_Check(value)) return floating(place, PyFloat_AS_DOUBLE(value));
    return read_unusual(place, depth);
  }

 private:
  json::value read_unusual(const Place& place, std::size_t depth) {
    PyObject* value = place.value.ptr();
    const bool is_bytes = PyBytes_Check(value) || PyByteArray_Check(value) || PyMemoryView_Check(value);
    if (is_abstract(value, "Mapping"))
      return object(place, py::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(place.value), depth);
    if (is_abstract(value, "Sequence") && !is_bytes) return array(place, owned(PySequence_List(value)), depth);
    if (PyIndex_Check(value) && !PySequence_Check(value)) return integer(place, owned(PyNumber_Index(value)).ptr());
    refuse(place, fmt::format("a value of type `{}` is not JSON", Py_TYPE(value)->tp_name));
  }

  static py::object owned(PyObject* made) {
    if (made == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(made);
  }

  std::string_view text(const Place& place, PyObject* string) {
    constexpr std::size_t kBytesInATick = 64;
    Py_ssize_t size = 0;
    const char* data = PyUnicode_AsUTF8AndSize(string, &size);
    if (data == nullptr) {
      PyErr_Clear();
      refuse(place, "a string holds a lone surrogate, which UTF-8 cannot");
    }
    budget_.tick(1 + static_cast<std::size_t>(size) / kBytesInATick);
    return {data, static_cast<std::size_t>(size)};
  }

  static json::value integer(const Place& place, PyObject* number) {
    int overflow = 0;
    const std::int64_t narrow = PyLong_AsLongLongAndOverflow(number, &overflow);
    if (overflow == 0) return narrow;
    const std::uint64_t wide = PyLong_AsUnsignedLongLong(number);
    if (PyErr_Occurred() == nullptr) return wide;
    PyErr_Clear();
    refuse(place, "an integer is out of range, which is from -2**63 to 2**64 - 1");
  }

  static json::value floating(const Place& place, double number) {
    if (!std::isfinite(number)) refuse(place, "a number is NaN or infinite, which JSON cannot hold");
    return number;
  }

  // Reading a member may run Python, which may change what holds it. So each is held, and sizes are asked anew.

  json::array array(const Place& place, py::handle sequence, std::size_t depth) {
    descend(place, depth);
    const auto size = [&] { return static_cast<std::size_t>(PySequence_Fast_GET_SIZE(sequence.ptr())); };
    json::array elements;
    budget_.tick(size());
    elements.reserve(size());
    for (std::size_t at = 0; at < size(); ++at) {
      const auto element = py::reinterpret_borrow<py::object>(PySequence_Fast_GET_ITEM(sequence.ptr(), at));
      elements.push_back(read({element, &place, at}, depth + 1));
    }
    return elements;
  }

  json::object object(const Place& place, py::handle dictionary, std::size_t depth) {
    descend(place, depth);
    json::object members(static_cast<std::size_t>(PyDict_Size(dictionary.ptr())));
    PyObject* next_key = nullptr;
    PyObject* next_value = nullptr;
    for (Py_ssize_t position = 0; PyDict_Next(dictionary.ptr(), &position, &next_key, &next_value) != 0;) {
      const auto key = py::reinterpret_borrow<py::object>(next_key);
      const auto value = py::reinterpret_borrow<py::object>(next_value);
      if (!PyUnicode_Check(next_key)) {
        refuse(place, fmt::format("a key of type `{}` is not a string", Py_TYPE(next_key)->tp_name));
      }
      const std::string_view name = text(place, next_key);
      members.insert_or_assign(name, read({value, &place, 0, name}, depth + 1));
    }
    return members;
  }

  /// The engine applies the limit on depth. This keeps a value that has no bottom from overflowing the stack.
  static void descend(const Place& place, std::size_t depth) {
    constexpr std::size_t kShallow = 16;
    constexpr std::size_t kDeepest = 10'000;
    constexpr std::uintptr_t kStackMargin = std::uintptr_t{32} << 10;
    if (depth < kShallow) return;
    thread_local const std::uintptr_t kEnd = store::platform::end_of_stack();
    const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    const bool has_room = depth < kDeepest && here > kEnd + kStackMargin;
    // Not every system tells where a stack ends, so a cycle is looked for each time that the depth has doubled.
    if (has_room && !std::has_single_bit(depth)) return;
    for (const Place* at = place.outer; at != nullptr; at = at->outer) {
      if (at->value.is(place.value)) throw InputError("a value holds itself");
    }
    if (has_room) return;
    throw InputError(fmt::format("a value is nested more than {} deep", depth));
  }

  store::Budget budget_;  // shared parts may make a small value vast as JSON
};

}  // namespace

boost::json::value json_of(py::handle value) try {
  const store::Interruption interruption = watch_signals();
  return JsonReader().read({value}, 0);
} catch (const store::LimitPassed& passed) {
  throw InputError(passed.what());
} catch (const std::bad_alloc&) {
  throw InputError("a value is too large for the memory at hand");
}

boost::json::object json_object_of(py::handle value) {
  json::value read = json_of(value);
  if (!read.is_object()) throw py::type_error("a mapping is needed");
  return std::move(read.get_object());
}

boost::json::array json_array_of(py::handle value) {
  json::value read = json_of(value);
  if (!read.is_array()) throw py::type_error("a list or a tuple of arguments is needed");
  return std::move(read.get_array());
}

}  // namespace jertl::python
