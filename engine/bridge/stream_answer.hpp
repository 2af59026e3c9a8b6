// The answer to a line that fails, which `jertl stream` and `jertl serve` share. It is not installed.
#pragma once

#include <string>
#include <string_view>

#include "jertl/json.hpp"

namespace jertl::tooling {

inline std::string refusal_json(std::string_view message) {
  return R"({"error":{"message":)" + to_json(boost::json::value(message)) + "}}";
}

}  // namespace jertl::tooling
