// What the fuzz targets share. Each defines fuzz(), which returns for any input unless it has found a fault.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace jertl::fuzzing {

void fuzz(const std::string& input);

inline void expect(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "It does not hold that %s\n", claim);
  std::abort();
}

}  // namespace jertl::fuzzing

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer looks for this name.
extern "C" [[gnu::used]] inline int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  jertl::fuzzing::fuzz({bytes, bytes + size});
  return 0;
}
