// Where the servers are, and the credentials and certificates with which to reach them.
#pragma once

#include <optional>

#include "tools/cluster/jetstream/calls.hpp"

namespace jertl::jetstream {

class Servers {
 public:
  /// `urls` are parted by commas. All else comes from the environment. Throws console::UsageError.
  explicit Servers(const std::optional<std::string>& urls);

  /// Connects to any one of them, for as long as that lasts. Throws Outage, or StoreError if the credentials or the
  /// certificates are refused: at once if they have never been accepted, and else after many times in a row.
  Owned<natsConnection> connect();

 private:
  void use_urls();
  void use_credentials();
  void use_certificates();

  std::string urls_;
  Owned<natsOptions> options_;
  std::size_t refusals_to_bear_ = 0;
};

}  // namespace jertl::jetstream
