// The five one-shot operations. Each gives Python an iterator of results, of which the plain forms take the first.
#include "jertl/processors.hpp"

#include <pybind11/stl.h>

#include <functional>
#include <variant>

#include "python/native/bindings.hpp"
#include "python/native/records.hpp"
#include "python/native/values.hpp"

namespace jertl::python {
namespace {

/// Any of the library's results. Its parts are made when they are asked for, which may run the search again.
class Found {
 public:
  template <class Item>
  explicit Found(Item item) : item_(std::move(item)) {}

  py::object part(std::string_view name) const {
    return python_of(
        unlocked([&] { return std::visit([&](const auto& item) { return part_of(item, name); }, item_); }));
  }

 private:
  template <class Item>
  static boost::json::value part_of(const Item& item, std::string_view name) {
    if (name == "bindings") return item.bindings();
    if constexpr (std::is_same_v<Item, Transformation>) {
      if (name == "filled") return item.filled();
    } else if constexpr (std::is_same_v<Item, Inference>) {
      if (name == "fills") return item.fills();
    }
    if constexpr (std::is_base_of_v<Match, Item>) {
      return item.matched();
    } else {
      return item.matches();
    }
  }

  std::variant<Match, Transformation, Collation, Inference> item_;
};

/// One generator owns it, and Python lets one thread at a time into a generator.
class Search {
 public:
  template <class Item>
  explicit Search(Results<Item> results)
      : next_([range = std::make_shared<Results<Item>>(std::move(results)), started = false]() mutable {
          auto at = range->begin();
          if (std::exchange(started, true)) ++at;
          return at == range->end() ? std::nullopt : std::optional(Found(*at));
        }) {}

  /// None after the last, when it must not be called again.
  py::object next() {
    std::optional<Found> found = unlocked(std::ref(next_));
    return found ? py::cast(std::move(*found)) : py::none();
  }

 private:
  std::function<std::optional<Found>()> next_;
};

template <class Operation>
py::class_<Operation, Processor> bind_processor(py::module_& module, const char* name) {
  return py::class_<Operation, Processor>(module, name)
      .def(py::init([](std::string_view text, const Rules& rules, const py::object& options) {
        return Operation(text, {.module = rules, .options = options_of(options)});
      }));
}

}  // namespace

void bind_processors(py::module_& module) {
  py::class_<Found>(module, "Found").def("part", &Found::part);
  py::class_<Search>(module, "Search").def("next", &Search::next);
  py::class_<Processor>(module, "Processor").def("warnings", [](const Processor& processor, std::size_t known) {
    std::vector<Diagnostic> warnings = processor.warnings();
    warnings.erase(warnings.begin(), warnings.begin() + static_cast<std::ptrdiff_t>(std::min(known, warnings.size())));
    return records_of(warnings);
  });

  bind_processor<Matcher>(module, "Matcher").def("search", [](const Matcher& matcher, const py::object& data) {
    return Search(matcher.match_all(json_of(data)));
  });
  bind_processor<Transformer>(module, "Transformer").def("search", [](const Transformer& self, const py::object& data) {
    return Search(self.transform_all(json_of(data)));
  });
  bind_processor<Collator>(module, "Collator").def("search", [](const Collator& collator, const py::object& bindings) {
    return Search(collator.collate_all(json_object_of(bindings)));
  });
  bind_processor<Rule>(module, "Rule").def("search", [](const Rule& rule, const py::object& bindings) {
    return Search(rule.infer_all(json_object_of(bindings)));
  });
  bind_processor<Filler>(module, "Filler").def("fill", [](const Filler& filler, const py::object& bindings) {
    const boost::json::object values = json_object_of(bindings);
    return python_of(unlocked([&] { return filler.fill(values); }));
  });
}

}  // namespace jertl::python
