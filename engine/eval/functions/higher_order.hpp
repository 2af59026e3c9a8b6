// The built-in functions whose first argument is a function.
#pragma once

#include "engine/eval/declared.hpp"
#include "engine/eval/functions/builtins.hpp"

namespace jertl::engine {

/// A compiled `f`. An inline one sees the frame and the `@` around it.
using Mapping = std::function<Applied(Value element, Frame frame, Value focus)>;

/// An `f` during one call.
struct BoundMapping {
  Runtime& runtime;
  const Mapping& mapping;
  Frame frame;
  Value focus;

  Applied operator()(Value element) const {
    runtime.budget().tick();
    return mapping(element, frame, focus);
  }
};

struct HigherOrder {
  const char* name;
  Takes subject;
  /// `start` is the third argument, which only `reduce` has. Gives none() after an error.
  Value (*call)(const BoundMapping& f, Value subject, Value start);
};

/// Null when there is none.
const HigherOrder* find_higher_order(std::string_view name);

}  // namespace jertl::engine
