// A source whose calls are those of a Python object.
#pragma once

#include <pybind11/stl.h>

#include "jertl/error.hpp"
#include "jertl/source.hpp"
#include "python/native/values.hpp"

namespace jertl::python {

class PythonSource final : public Source {
 public:
  explicit PythonSource(py::object source) : source_(share(std::move(source))) {}

  std::optional<boost::json::value> find(const boost::json::value& key) override {
    return locked([&]() -> std::optional<boost::json::value> {
      const py::object found = call_back(source_->attr("find"), py::make_tuple(python_of(key)));
      if (found.is_none()) return std::nullopt;
      return json_of(found);
    });
  }

  void scan(const std::function<void(const boost::json::value&, const boost::json::value&)>& visit) override {
    locked([&] {
      for (const py::handle row : call_back(source_->attr("scan"), py::tuple())) {
        const py::tuple pair(py::reinterpret_borrow<py::object>(row));
        if (pair.size() != 2) throw InputError("a source's scan() must give pairs of a key and a fact");
        visit(json_of(pair[0]), json_of(pair[1]));
      }
    });
  }

  std::vector<std::string> key_fields() override {
    return locked([&] { return call_back(source_->attr("key_fields"), py::tuple()).cast<std::vector<std::string>>(); });
  }

 private:
  Shared source_;
};

}  // namespace jertl::python
