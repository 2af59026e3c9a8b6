#include "tools/http/web/access.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "tools/http/transport/wire.hpp"

namespace jertl::http {
namespace {

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return lower;
}

/// The port is not looked at, since a tunnel may change it.
bool names_loopback(std::string_view host) {
  if (const std::size_t colon = host.find_last_not_of("0123456789");
      colon != std::string_view::npos && host[colon] == ':')
    host = host.substr(0, colon);
  if (host.starts_with("127.")) return host.find_first_not_of("0123456789.") == std::string_view::npos;
  return host == "[::1]" || in_lower_case(host) == "localhost";
}

}  // namespace

std::optional<Response> refuse_foreign(const Request& request) {
  if (request.host && !names_loopback(*request.host))
    return refusal(403, "the Host must be localhost or a loopback address");
  if (request.origin && in_lower_case(*request.origin) != "http://" + in_lower_case(request.host.value_or("")))
    return refusal(403, "a page of another Origin may not use this server");
  return std::nullopt;
}

bool bears(const Request& request, std::string_view token) {
  constexpr std::string_view kScheme = "bearer ";
  if (!request.authorization || token.empty()) return false;
  std::string_view given = *request.authorization;
  if (in_lower_case(given.substr(0, kScheme.size())) != kScheme) return false;
  given.remove_prefix(std::min(given.size(), given.find_first_not_of(' ', kScheme.size())));
  std::size_t difference = given.size() ^ token.size();
  for (std::size_t at = 0; at < given.size(); ++at)
    difference |= static_cast<unsigned char>(given[at] ^ token[at % token.size()]);
  return difference == 0;
}

Response unauthorized(std::string_view message) {
  Response response = refusal(401, message);
  response.headers = "WWW-Authenticate: Bearer\r\n";
  return response;
}

std::string random_token() {
  std::random_device source("/dev/urandom");
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

}  // namespace jertl::http
