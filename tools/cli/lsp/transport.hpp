// The framing of the Language Server Protocol: headers, an empty line, and a JSON body.
#pragma once

#include <boost/json/value.hpp>
#include <iosfwd>
#include <optional>
#include <string>

namespace jertl::lsp {

/// The body of the next message, or nothing at the end of the input. Throws InputError if its framing is broken.
std::optional<std::string> read_message(std::istream& in);

/// Adds the protocol's version to `message`, and writes it at once.
void write_message(std::ostream& out, boost::json::object message);

}  // namespace jertl::lsp
