// Makes Python's values from JSON.
#include <array>

#include "python/native/values.hpp"

namespace jertl::python {
namespace {

class ValueMaker {
 public:
  py::object make(const boost::json::value& value) {
    switch (value.kind()) {
      case boost::json::kind::null: break;
      case boost::json::kind::bool_: return py::bool_(value.get_bool());
      case boost::json::kind::int64: return py::int_(value.get_int64());
      case boost::json::kind::uint64: return py::int_(value.get_uint64());
      case boost::json::kind::double_: return py::float_(value.get_double());
      case boost::json::kind::string: return py::str(value.get_string().data(), value.get_string().size());
      case boost::json::kind::array: return make_list({value.get_array().data(), value.get_array().size()});
      case boost::json::kind::object: return make_dict(value.get_object());
    }
    return py::none();
  }

  py::list make_list(std::span<const boost::json::value> values) {
    py::list list(values.size());
    for (std::size_t at = 0; at < values.size(); ++at)
      PyList_SET_ITEM(list.ptr(), at, make(values[at]).release().ptr());
    return list;
  }

  py::dict make_dict(const boost::json::object& object) {
    py::dict dictionary;
    for (const auto& member : object) dictionary[make_key(member.key())] = make(member.value());
    return dictionary;
  }

 private:
  /// Facts of a kind have the same keys, so they share those strings.
  py::object make_key(std::string_view text) {
    auto& [known, string] = keys_[std::hash<std::string_view>()(text) % keys_.size()];
    if (!string || known != text) {
      string = py::str(text.data(), text.size());
      known = text;
    }
    return string;
  }

  std::array<std::pair<std::string_view, py::object>, 32> keys_;
};

}  // namespace

py::object python_of(const boost::json::value& value) { return ValueMaker().make(value); }
py::object python_of(const boost::json::object& object) { return ValueMaker().make_dict(object); }
py::object python_of(std::span<const boost::json::value> values) { return ValueMaker().make_list(values); }

py::str lenient_text(std::string_view text) {
  PyObject* string = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace");
  if (string == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(string);
}

}  // namespace jertl::python
