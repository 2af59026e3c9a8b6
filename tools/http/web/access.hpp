// Who may use a server.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// Refuses what a foreign web page sends: its Origin gives it away, or its Host if its name now leads to loopback.
std::optional<Response> refuse_foreign(const Request& request);

/// Whether the request has `Authorization: Bearer TOKEN`. The time taken does not tell how much of it was right.
bool bears(const Request& request, std::string_view token);
/// 401
Response unauthorized(std::string_view message);

/// 128 bits from the system's source, in hexadecimal.
std::string random_token();

}  // namespace jertl::http
