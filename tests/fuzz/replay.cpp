// Runs a fuzz target on the files that are named, for builds without libFuzzer.
#include <fstream>
#include <span>
#include <sstream>

#include "tests/fuzz/fuzz.hpp"

int main(int argc, char** argv) {
  jertl::fuzzing::expect(argc > 1, "there are files to replay");
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::fprintf(stderr, "%s\n", path);
    const std::ifstream file(path, std::ios::binary);
    jertl::fuzzing::expect(file.is_open(), "the file can be read");
    std::ostringstream bytes;
    bytes << file.rdbuf();
    jertl::fuzzing::fuzz(bytes.str());
  }
}
