// Written against release 1. NEVER EDIT: see expect.hpp.
// Its argument is a folder to make, work in and remove.
#include <iostream>

#include "expect.hpp"

int main(int argc, char** argv) {
  using namespace release_1;
  if (argc != 2) return 2;
  const std::filesystem::path scratch = std::filesystem::absolute(argv[1]) / "release-1";
  std::filesystem::remove_all(scratch);
  std::filesystem::create_directories(scratch);
  std::filesystem::current_path(scratch);
  int failures = 0;
  for (const auto check : {check_structs, check_errors, check_rules, check_sessions, check_listeners,
                           check_explanations, check_processors, check_files, check_stores, check_sources}) {
    try {
      check();
    } catch (const std::exception& failure) {
      std::cerr << failure.what() << '\n';
      ++failures;
    }
  }
  std::filesystem::remove_all(scratch);
  return failures == 0 ? 0 : 1;
}
