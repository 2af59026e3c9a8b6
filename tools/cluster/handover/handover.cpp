// In `jertl` itself, `serve` and `publish` turn the process into jertl-nats, the same command linked with libnats.
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "store/base/platform/platform.hpp"
#include "tools/cli/cluster.hpp"

namespace jertl::cli {
namespace {

Exit hand_over(Invocation& invocation, const std::string& command) {
  // Where this program's own place is not known, the name is bare and PATH is searched.
  const auto program = std::filesystem::path(store::platform::program_path()).replace_filename("jertl-nats");
  std::vector<std::string> words{program, command};
  words.insert(words.end(), invocation.words.begin(), invocation.words.end());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) pointers[at] = words[at].data();
  execvp(program.c_str(), pointers.data());

  const std::string cause = std::generic_category().message(errno);
  invocation.console.complain(fmt::format("`jertl {}` needs {}: {}", command, program.string(), cause),
                              "that program is built along with jertl when libnats (libnats-dev) is installed");
  return Exit::refused;
}

}  // namespace

Exit run_serve(Invocation& invocation) { return hand_over(invocation, "serve"); }
Exit run_publish(Invocation& invocation) { return hand_over(invocation, "publish"); }

}  // namespace jertl::cli
