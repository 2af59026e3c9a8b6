// Prints facts in each of the output formats.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "jertl/files.hpp"
#include "store/base/budget.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine {

class FactLayout;

/// Call begin_kind() for each kind, then a fact call for each of its facts, and finish() after the last kind.
/// Format::count needs no fact calls. A failed write throws jertl::Error, and a second kind in CSV an InputError.
/// A fact whose text would not fit in memory throws store::LimitPassed.
class FactPrinter {
 public:
  FactPrinter(const store::Pool& pool, store::Budget& budget, std::ostream& out, Format format);
  FactPrinter(const FactPrinter&) = delete;
  FactPrinter& operator=(const FactPrinter&) = delete;
  ~FactPrinter();

  void begin_kind(std::string_view name, std::size_t count);
  /// `key` is none() unless it came with the fact.
  void fact(store::Value value, store::Value key);
  /// A fact that exists as no Value: an array, or an object with its values in the order of `shape`.
  void tuple_fact(std::optional<store::Shape> shape, std::span<const store::Value> parts);
  void finish();

 private:
  std::unique_ptr<FactLayout> layout_;
};

/// Puts `values` in value order.
void sort_values(const store::Pool& pool, std::span<store::Value> values);

}  // namespace jertl::engine
