#include "tools/cli/diff/spool.hpp"

#include <fmt/core.h>

#include <fstream>
#include <random>

#include "jertl/error.hpp"
#include "store/base/faults.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl::cli {

Spool::~Spool() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

// A copy keeps the name, which tells the format and the kind.
std::filesystem::path Spool::copy_of(const std::filesystem::path& path) try {
  std::error_code ignored;
  if (path != "-" && !std::filesystem::is_other(path, ignored)) return path;
  while (folder_.empty()) {
    const auto folder = std::filesystem::temp_directory_path() / fmt::format("jertl-{:08x}", std::random_device()());
    if (!std::filesystem::create_directory(folder)) continue;
    folder_ = folder;
    std::filesystem::permissions(folder_, std::filesystem::perms::owner_all);
  }
  std::filesystem::path copy = folder_ / std::to_string(++copies_) / (path == "-" ? kStandardInput : path.filename());
  std::filesystem::create_directory(copy.parent_path());
  std::ofstream out(copy, std::ios::binary);
  store::TextInput input(path.string());
  const store::Budget unlimited;
  for (std::string_view piece; out && !(piece = input.read_bytes(unlimited)).empty();) out << piece;
  if (!out.flush()) throw InputError(fmt::format("cannot keep a copy of {} in {}", input.name(), folder_.string()));
  return copy;
} catch (const std::filesystem::filesystem_error& fault) {
  throw InputError(fmt::format("cannot keep a copy of {}: {}", path.string(), fault.what()));
} catch (const store::InputFault& fault) {
  throw InputError(fmt::format("{}: {}", fault.file, fault.what()));
}

Inputs Spool::rereadable(Inputs inputs) {
  for (FactFile& file : inputs.facts) file.path = copy_of(file.path);
  for (CallFile& file : inputs.calls) file.path = copy_of(file.path).string();
  return inputs;
}

}  // namespace jertl::cli
