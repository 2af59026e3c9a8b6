// What a commit changed. Most changes are dropped unread, so they travel in a capsule, which costs less than a class.
#include <pybind11/stl.h>

#include "python/native/bindings.hpp"
#include "python/native/guarded_session.hpp"
#include "python/native/records.hpp"

namespace jertl::python {
namespace {

using SharedChanges = std::shared_ptr<GuardedChanges>;
constexpr const char* kCapsuleName = "jertl changes";

SharedChanges* held_by(PyObject* capsule) {
  return static_cast<SharedChanges*>(PyCapsule_GetPointer(capsule, kCapsuleName));
}

template <auto kMethod>
auto peek(GuardedChanges& self) {
  return self.peek([](const Changes& changes) { return (changes.*kMethod)(); });
}

}  // namespace

py::tuple receipt_of(std::shared_ptr<GuardedChanges> changes) {
  const py::list warnings = records_of(peek<&Changes::warnings>(*changes));
  auto held = std::make_unique<SharedChanges>(std::move(changes));
  const py::capsule capsule(held.get(), kCapsuleName, [](PyObject* dying) { delete held_by(dying); });
  static_cast<void>(held.release());  // NOLINT(bugprone-unused-return-value): the capsule owns it now
  return py::make_tuple(capsule, warnings);
}

void bind_changes(py::module_& module) {
  py::class_<GuardedChanges, SharedChanges>(module, "Changes")
      .def(py::init([](const py::object& capsule) {
        const SharedChanges* held = held_by(capsule.ptr());
        if (held == nullptr) throw py::error_already_set();
        return *held;
      }))
      .def("added", [](GuardedChanges& self) { return records_of(self.copied().added()); })
      .def("removed", [](GuardedChanges& self) { return records_of(self.copied().removed()); })
      .def("added_count", peek<&Changes::added_count>)
      .def("removed_count", peek<&Changes::removed_count>)
      .def("result_kinds", peek<&Changes::result_kinds>)
      .def("to_json", [](GuardedChanges& self, const std::vector<std::string>& kinds) {
        return self.peek([&](const Changes& changes) { return changes.to_json(kinds); });
      });
}

}  // namespace jertl::python
