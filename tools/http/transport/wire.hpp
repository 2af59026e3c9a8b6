// The text of a response.
#pragma once

#include <string>
#include <string_view>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// The status line and the headers, with the empty line that ends them.
std::string head_of(const Response& response, bool keep_alive);

/// `{"error": {"message": ...}}`. The message must be UTF-8.
Response refusal(int status, std::string_view message);

}  // namespace jertl::http
