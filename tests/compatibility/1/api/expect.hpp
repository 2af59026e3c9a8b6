// Written against release 1. NEVER EDIT THIS FOLDER: if it fails to compile or to pass, the library has broken its
// users.
//
// The program uses every public name of that release, as a user's would, and so needs no test framework.
#pragma once

#include <filesystem>
#include <fstream>
#include <jertl/jertl.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

#define EXPECT(...) release_1::expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define EXPECT_THROWS(Type, ...) EXPECT(release_1::throws<Type>([&] { (void)(__VA_ARGS__); }))

namespace release_1 {

inline void expect(bool holds, const char* text, const char* file, int line) {
  if (!holds) throw std::logic_error(std::string(file) + ':' + std::to_string(line) + ": expected " + text);
}

template <class Error, class Work>
bool throws(const Work& work) {
  try {
    work();
  } catch (const Error&) {
    return true;
  }
  return false;
}

inline boost::json::value json(std::string_view text) { return boost::json::parse(text); }

template <class Values>
boost::json::value listed(const Values& values) {
  return boost::json::array(values.begin(), values.end());
}

inline bool has(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline std::filesystem::path saved(const std::filesystem::path& file, std::string_view text) {
  std::ofstream(file, std::ios::binary) << text;
  return file;
}

void check_structs();
void check_errors();
void check_rules();
void check_sessions();
void check_listeners();
void check_explanations();
void check_processors();
void check_files();
void check_stores();
void check_sources();

}  // namespace release_1
