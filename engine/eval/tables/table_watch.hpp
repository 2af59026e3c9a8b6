// Lets explanations and tests see what the decision tables decide.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// One call of a table that gave a value.
struct TableCall {
  std::size_t function;  // in Module::functions
  Value argument;
  Value result;
  std::vector<std::uint32_t> rows;  // that decided
};

/// While one lives it hears each call of a table, and those that were made before it hear none.
class TableWatch {
 public:
  TableWatch(Runtime& runtime, std::function<void(const TableCall&)> listener);
  TableWatch(const TableWatch&) = delete;
  TableWatch& operator=(const TableWatch&) = delete;
  ~TableWatch();

  /// From now on, that function gives that argument the outputs of those rows, whether or not they fit.
  void suppose(TableCall call) { supposed_ = std::move(call); }

  const TableCall* supposed(std::size_t function, Value argument) const;
  void tell(const TableCall& call) const { listener_(call); }

 private:
  Runtime& runtime_;
  std::function<void(const TableCall&)> listener_;
  const TableWatch* former_;
  std::optional<TableCall> supposed_;
};

}  // namespace jertl::engine
