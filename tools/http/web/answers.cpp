#include "tools/http/web/answers.hpp"

#include <cstdint>
#include <limits>
#include <new>

#include "jertl/json.hpp"
#include "store/formats/text/utf8.hpp"
#include "tools/http/transport/wire.hpp"

namespace jertl::http {
namespace {

/// A message may quote bytes that are not UTF-8, which JSON cannot hold.
std::string as_utf8(std::string_view text) { return store::repair_windows_1252(text); }

int status_of(const Error& error) {
  if (dynamic_cast<const StoreError*>(&error) != nullptr) return 503;
  return dynamic_cast<const RunError*>(&error) != nullptr ? 422 : 400;
}

}  // namespace

std::string json_text(const boost::json::value& value) {
  return to_json(value, {.max_depth = std::numeric_limits<std::uint16_t>::max()});
}

Response json_response(const boost::json::value& value) { return {.body = json_text(value) + '\n'}; }

boost::json::object location_json(const Location& location) {
  return {{"file", as_utf8(location.file)}, {"line", location.line}, {"column", location.column}};
}

boost::json::array diagnostics_json(std::span<const Diagnostic> diagnostics) {
  boost::json::array all;
  for (const Diagnostic& diagnostic : diagnostics) {
    boost::json::object one{{"severity", diagnostic.is_error ? "error" : "warning"},
                            {"message", as_utf8(diagnostic.message)}};
    boost::json::array hints;
    for (const std::string& hint : diagnostic.hints) hints.emplace_back(as_utf8(hint));
    if (!hints.empty()) one["hints"] = std::move(hints);
    if (diagnostic.location) one["location"] = location_json(*diagnostic.location);
    if (diagnostic.end) one["end"] = location_json(*diagnostic.end);
    all.emplace_back(std::move(one));
  }
  return all;
}

Response failure_response() {
  try {
    throw;
  } catch (const Refusal& refused) {
    return refusal(refused.status, as_utf8(refused.what()));
  } catch (const Error& error) {
    boost::json::object body;
    boost::json::object& details = body["error"].emplace_object();
    details["message"] = as_utf8(error.what());
    if (const auto location = error.location()) details["location"] = location_json(*location);
    return {status_of(error), json_text(body) + '\n'};
  } catch (const std::bad_alloc&) {
    return refusal(503, "the server is out of memory");
  } catch (const std::exception& error) {
    return refusal(500, as_utf8(error.what()));
  }
}

}  // namespace jertl::http
