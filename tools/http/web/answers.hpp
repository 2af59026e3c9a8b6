// JSON answers, and failures as responses.
#pragma once

#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <span>
#include <stdexcept>
#include <string>

#include "jertl/error.hpp"
#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// A request that is refused for a reason of the server's own.
struct Refusal : std::runtime_error {
  Refusal(int with_status, const std::string& message) : std::runtime_error(message), status(with_status) {}

  int status;
};

/// to_json() for what is already within the engine's limits, with whatever an answer puts around it.
std::string json_text(const boost::json::value& value);
Response json_response(const boost::json::value& value);

boost::json::object location_json(const Location& location);
/// Each has a "message", and where they are known "hints", a "location" and an "end".
boost::json::array diagnostics_json(std::span<const Diagnostic> diagnostics);

/// For a catch block: 400 for what makes a command exit 2, 422 for 3, and 503 for 4.
Response failure_response();

}  // namespace jertl::http
