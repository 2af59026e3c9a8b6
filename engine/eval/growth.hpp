// Builds values whose size comes from the data, within the limits of time and memory.
#pragma once

#include <algorithm>
#include <string>

#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// Pays for reading or writing `bytes` bytes.
inline void charge(Runtime& runtime, std::size_t bytes) {
  constexpr std::size_t kBytesPerTick = 16;
  runtime.budget().tick(1 + bytes / kBytesPerTick);
}

inline Value make_array(Runtime& runtime, std::span<const Value> elements) {
  runtime.budget().reserve(elements.size_bytes());
  charge(runtime, elements.size_bytes());
  return runtime.pool().array(elements);
}

inline Value make_string(Runtime& runtime, std::string_view text) {
  runtime.budget().reserve(text.size());
  charge(runtime, text.size());
  return runtime.pool().string(text);
}

/// Appends `more` to a string or a vector.
template <class Sequence, class More>
void extend(Runtime& runtime, Sequence& sequence, const More& more) {
  const std::size_t needed = sequence.size() + more.size();
  if (needed > sequence.capacity()) {
    runtime.budget().reserve(std::max(needed, 2 * sequence.size()) * sizeof(typename Sequence::value_type));
  }
  sequence.insert(sequence.end(), more.begin(), more.end());
}

/// The array of `change(element)` for each element, or none() as soon as one of those is none().
template <class Elements, class Change>
Value map_array(Runtime& runtime, const Elements& elements, Change change) {
  runtime.budget().reserve(elements.size() * sizeof(Value));
  std::vector<Value> results;
  results.reserve(elements.size());
  for (const auto& element : elements) {
    runtime.budget().tick();
    results.push_back(change(element));
    if (results.back().is_none()) return Value::none();
  }
  return make_array(runtime, results);
}

/// The keys and values of an object that is being put together. Of equal keys the last value wins.
struct Members {
  std::vector<Value> keys;
  std::vector<Value> values;

  void add(Value key, Value value) {
    keys.push_back(key);
    values.push_back(value);
  }
  void add_all(Runtime& runtime, Value object) {
    const Pool& pool = runtime.pool();
    extend(runtime, keys, pool.keys(pool.shape_of(object)));
    extend(runtime, values, pool.elements(object));
  }
  Value make_object(Runtime& runtime) const {
    runtime.budget().tick(1 + keys.size());
    return runtime.pool().object(keys, values);
  }
};

}  // namespace jertl::engine
