#include "tools/cluster/jetstream/servers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "jertl/error.hpp"
#include "tools/console/arguments.hpp"

namespace jertl::jetstream {
namespace {

using console::UsageError;

/// Null when the variable is unset or empty.
const char* variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : nullptr;
}

/// The value stays out of the message, since it may be the secret itself, given by mistake.
const char* file_variable(const char* name) {
  const char* path = variable(name);
  if (path != nullptr && !std::ifstream(path)) throw UsageError(fmt::format("{} names no file that can be read", name));
  return path;
}

void require_setting(natsStatus status, std::string_view name) {
  if (status != NATS_OK) throw UsageError(fmt::format("{} cannot be used: {}", name, cause_of(status)));
}

std::string default_urls() {
  const char* urls = variable("NATS_URL");
  return urls != nullptr ? urls : "nats://127.0.0.1:4222";
}

}  // namespace

Servers::Servers(const std::optional<std::string>& urls)
    : urls_(urls.value_or(default_urls())), options_(make("start libnats", natsOptions_Create)) {
  constexpr std::int64_t kWriteMilliseconds = 10'000;
  use_urls();
  use_credentials();
  use_certificates();
  natsOptions_SetName(options_.get(), "jertl");
  natsOptions_SetWriteDeadline(options_.get(), kWriteMilliseconds);
  // The library's own way to reconnect would send stale messages, and lose others unnoticed.
  natsOptions_SetAllowReconnect(options_.get(), false);
}

void Servers::use_urls() {
  if (urls_.find('@') != std::string::npos) {
    throw UsageError("a server's URL cannot hold credentials", "set NATS_USER and NATS_PASSWORD, or NATS_TOKEN");
  }
  const std::vector<std::string_view> parts = console::split(urls_, ',');
  if (parts.empty()) throw UsageError("--nats names no server");
  const std::vector<std::string> urls(parts.begin(), parts.end());
  std::vector<const char*> pointers;
  for (const std::string& url : urls) {
    if (url.starts_with("tls://")) {
      require_setting(natsOptions_SetSecure(options_.get(), true), "TLS");
    } else if (!url.starts_with("nats://") && url.find("://") != std::string::npos) {
      throw UsageError(fmt::format("a server's URL starts with nats:// or tls://, unlike `{}`", url));
    }
    pointers.push_back(url.c_str());
  }
  require_setting(natsOptions_SetServers(options_.get(), pointers.data(), static_cast<int>(pointers.size())), "--nats");
}

void Servers::use_credentials() {
  if (const char* user = variable("NATS_USER")) {
    require_setting(natsOptions_SetUserInfo(options_.get(), user, variable("NATS_PASSWORD")), "NATS_USER");
  }
  if (const char* token = variable("NATS_TOKEN")) {
    require_setting(natsOptions_SetToken(options_.get(), token), "NATS_TOKEN");
  }
  if (const char* file = file_variable("NATS_CREDS")) {
    require_setting(natsOptions_SetUserCredentialsFromFiles(options_.get(), file, nullptr), "NATS_CREDS");
  }
}

void Servers::use_certificates() {
  const char* authority = file_variable("NATS_CA");
  const char* certificate = file_variable("NATS_CERT");
  const char* key = file_variable("NATS_KEY");
  if ((certificate == nullptr) != (key == nullptr)) throw UsageError("NATS_CERT and NATS_KEY go together");
  if (authority == nullptr && certificate == nullptr) return;
  require_setting(natsOptions_SetSecure(options_.get(), true), "TLS");
  if (authority != nullptr)
    require_setting(natsOptions_LoadCATrustedCertificates(options_.get(), authority), "NATS_CA");
  if (certificate != nullptr) {
    require_setting(natsOptions_LoadCertificatesChain(options_.get(), certificate, key), "NATS_CERT and NATS_KEY");
  }
}

Owned<natsConnection> Servers::connect() {
  constexpr std::array kRefusals{NATS_CONNECTION_AUTH_FAILED, NATS_SSL_ERROR, NATS_SECURE_CONNECTION_WANTED,
                                 NATS_SECURE_CONNECTION_REQUIRED, NATS_INVALID_ARG};
  natsConnection* connection = nullptr;
  const natsStatus status = natsConnection_Connect(&connection, options_.get());
  if (status == NATS_OK) {
    constexpr std::size_t kWhileAServerRestarts = 20;
    refusals_to_bear_ = kWhileAServerRestarts;
    return Owned<natsConnection>(connection);
  }
  const std::string message = fmt::format("cannot connect to {}: {}", urls_, cause_of(status));
  if (std::ranges::count(kRefusals, status) > 0 && refusals_to_bear_-- == 0) throw StoreError(message);
  throw Outage(message);
}

}  // namespace jertl::jetstream
