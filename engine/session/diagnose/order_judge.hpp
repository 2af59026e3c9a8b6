// Says whether values that are put in order at one place come out as their author would expect.
#pragma once

#include <set>
#include <span>

#include "engine/session/diagnose/evidence.hpp"

namespace jertl::engine::diagnose {

/// Warns once for each place.
class OrderJudge {
 public:
  /// Without `minds_digits`, "9" may come after "10".
  OrderJudge(Evidence& evidence, bool minds_digits) : evidence_(evidence), minds_digits_(minds_digits) {}

  void compare(Value one, Value other, Span span);
  /// The least or the greatest of `values` is taken; with `null_wins`, the least.
  void choose(std::span<const Value> values, bool null_wins, Span span);

 private:
  void warn(Span span, std::string message, std::string hint);

  Evidence& evidence_;
  bool minds_digits_;
  std::set<Span> warned_;
};

}  // namespace jertl::engine::diagnose
