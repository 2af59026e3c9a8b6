#include "tools/cli/handover.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "store/base/platform/platform.hpp"

namespace jertl::cli {

Exit hand_over(Invocation& invocation, const Companion& companion, const std::string& command) {
  // Where this program's own place is not known, the name is bare and PATH is searched.
  const auto program = std::filesystem::path(store::platform::program_path()).replace_filename(companion.name);
  std::vector<std::string> words{program, command};
  words.insert(words.end(), invocation.words.begin(), invocation.words.end());
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) pointers[at] = words[at].data();
  execvp(program.c_str(), pointers.data());

  const std::string cause = std::generic_category().message(errno);
  invocation.console.complain(fmt::format("`jertl {}` needs {}: {}", command, program.string(), cause),
                              companion.how_to_get);
  return Exit::refused;
}

}  // namespace jertl::cli
