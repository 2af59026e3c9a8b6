// The files that are built into the program, by cmake/Embed.cmake.
#pragma once

#include <span>
#include <string_view>

namespace jertl::http {

struct Asset {
  std::string_view path;  ///< A slash and the file's name.
  std::string_view bytes;
};

std::span<const Asset> service_assets();
/// None where CodeMirror was not installed.
std::span<const Asset> workbench_assets();

}  // namespace jertl::http
