// The protocol's JSON for what a document has to say, and the paths that its URIs stand for.
#pragma once

#include <boost/json/value.hpp>

#include "engine/api/tooling.hpp"

namespace jertl::lsp {

/// A URI of another scheme than `file`, such as that of an unsaved text, stands for itself.
std::string path_of_uri(std::string_view uri);
std::string uri_of_path(std::string_view path);

/// Throws if `position` is not one.
lang::Point point_in(const boost::json::value& position);

boost::json::object range_of(const lang::Region& region);
boost::json::array in_protocol(const std::vector<lang::Finding>& findings);
boost::json::array in_protocol(const std::vector<lang::Symbol>& symbols);
boost::json::array in_protocol(const std::vector<lang::Completion>& completions);

}  // namespace jertl::lsp
