# Writes OUTPUT, a C++ source whose FUNCTION lists the bytes of FILES. Run it with `cmake -P`.
set(assets "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  string(APPEND assets "      {\"/${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include <vector>

#include \"tools/http/web/assets.hpp\"

std::span<const jertl::http::Asset> jertl::http::${FUNCTION}() {
  static const std::vector<Asset> kAssets{
${assets}  };
  return kAssets;
}
")
