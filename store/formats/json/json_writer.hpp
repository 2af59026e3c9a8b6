// Writes values as compact JSON.
#pragma once

#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

std::string to_json(const Pool& pool, Value value);
void append_json(std::string& out, const Pool& pool, Value value);
/// The same, but throws LimitPassed and appends nothing if the text would not fit in the budget's memory.
void append_json(std::string& out, const Pool& pool, Value value, Budget& budget);
/// Throws LimitPassed unless a copy of `value` would fit that takes `bytes_for_each` part, besides the text of its
/// strings. A value that holds one part many times over can be far larger as a copy than it is in the pool.
void reserve_copy(const Pool& pool, Value value, std::size_t bytes_for_each, Budget& budget);
/// About what a number or a bracket takes as text.
constexpr std::size_t kUsualTextBytes = 6;
/// One text for all values that are the same: keys are sorted, and there is no -0.0.
void append_canonical_json(std::string& out, const Pool& pool, Value value);
/// For messages: cut off with "..." after about `width` bytes, at no more cost than that.
std::string brief_json(const Pool& pool, Value value, std::size_t width = 120);

/// In quotes. Every control character is escaped, so the result is safe on a terminal.
void append_json_string(std::string& out, std::string_view text);
void append_json_integer(std::string& out, Wide number);
/// The shortest spelling that reads back the same: plain from 0.0001 up to 1e16, and always with `.` or `e`.
void append_json_float(std::string& out, double number);

}  // namespace jertl::store
