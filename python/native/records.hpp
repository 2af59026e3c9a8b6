// The library's plain structs as the records of jertl_engine.records, and Python's options as the library's.
#pragma once

#include <optional>
#include <vector>

#include "jertl/session.hpp"
#include "python/native/interpreter.hpp"

namespace jertl::python {

py::object record_of(const Location& location);
py::object record_of(const Diagnostic& diagnostic);
py::object record_of(const Firing& firing);
py::object record_of(const Progress& progress);
py::object record_of(const RuleProfile& profile);
py::object record_of(const Obstacle& obstacle);
/// The steps that were asked about.
py::object record_of(const Proof& proof);
py::list records_of(const std::vector<Fact>& facts);

template <class Item>
py::object record_of(const std::optional<Item>& item) {
  return item ? record_of(*item) : py::none();
}

template <class Item>
py::list records_of(const std::vector<Item>& items) {
  py::list records;
  for (const Item& item : items) records.append(record_of(item));
  return records;
}

Options options_of(const py::handle& options);
RulesOptions rules_options_of(const py::handle& options);
FactFile fact_file_of(const py::handle& file);

}  // namespace jertl::python
