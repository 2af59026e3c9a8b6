// Python's values as JSON, and back. The caller holds the interpreter's lock.
#pragma once

#include <boost/json/value.hpp>
#include <span>
#include <string_view>

#include "python/native/interpreter.hpp"

namespace jertl::python {

/// Throws InputError, which says where in `value` the fault lies. A Mapping or Sequence of the user's may run Python.
boost::json::value json_of(py::handle value);
boost::json::object json_object_of(py::handle value);
boost::json::array json_array_of(py::handle value);

py::object python_of(const boost::json::value& value);
py::object python_of(const boost::json::object& object);
py::object python_of(std::span<const boost::json::value> values);

/// For messages and file names, which may hold bytes that are not UTF-8.
py::str lenient_text(std::string_view text);

}  // namespace jertl::python
