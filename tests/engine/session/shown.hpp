// What a session holds and what its calls throw, as text that a test can compare.
#pragma once

#include <string>

#include "jertl/json.hpp"
#include "jertl/session.hpp"

namespace jertl::shown {

/// The values as JSON, separated by spaces.
template <class Values>
std::string listed(const Values& values) {
  std::string text;
  for (const auto& value : values) text += (text.empty() ? "" : " ") + to_json(value);
  return text;
}

inline std::string facts(const Session& session, const char* kind) { return listed(session.facts(kind)); }

/// The whole message of the `Expected` that `work` throws.
template <class Expected>
std::string failure(const std::function<void()>& work) {
  try {
    work();
  } catch (const Expected& error) {
    return error.what();
  }
  return "nothing was thrown";
}

}  // namespace jertl::shown
