// The servers, streams and subjects that a command line names.
#pragma once

#include "tools/cli/command.hpp"
#include "tools/cluster/jetstream/link.hpp"

namespace jertl::cluster {

enum class Side : std::uint8_t { in, out };

class Application {
 public:
  /// Throws UsageError.
  explicit Application(const cli::Arguments& arguments);

  jetstream::Link connect() { return jetstream::Link(servers_); }
  /// As Link::open_stream().
  std::size_t open_stream(jetstream::Link& link, Side side) const;
  jetstream::Topic topic(Side side, std::size_t partition) const { return topic(side, std::to_string(partition)); }

 private:
  jetstream::Topic topic(Side side, std::string_view last_word) const;

  std::string name_;
  std::size_t replicas_;
  jetstream::Servers servers_;
};

/// The value of an option that must be given, and is a whole number from `least` to `most`.
std::size_t required_count(const cli::Arguments& arguments, const cli::Option& option, std::size_t least,
                           std::size_t most);

inline constexpr std::size_t kMostPartitions = 65536;
/// Between attempts to reach a server that is away.
inline constexpr std::chrono::milliseconds kRetryPause{250};

}  // namespace jertl::cluster
