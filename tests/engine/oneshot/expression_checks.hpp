// Checks tables of expressions: each with its value, or with some words of its error.
#pragma once

#include <catch2/catch.hpp>

#include "tests/engine/oneshot/answers.hpp"

namespace jertl::answers {

using Table = std::initializer_list<std::pair<const char*, const char*>>;

inline void check_values(Table table, const ProcessorOptions& options = {}) {
  for (const auto& [expression, expected] : table) {
    CAPTURE(expression);
    CHECK(value_of(expression, options) == expected);
  }
}

inline void check_errors(Table table, const ProcessorOptions& options = {}) {
  for (const auto& [expression, expected] : table) {
    CAPTURE(expression);
    CHECK_THAT(error_of(expression, options), Catch::Contains(expected));
  }
}

}  // namespace jertl::answers
