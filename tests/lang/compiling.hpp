// Compiles texts for the tests, and puts the diagnostics in a form that is easy to compare.
#pragma once

#include <catch2/catch.hpp>
#include <map>
#include <string>

#include "lang/driver/compile.hpp"

namespace jertl::lang::testing {

using Files = std::map<std::string, std::string>;
using Lines = std::vector<std::string>;

/// Compiles `text` as r.jertl. It may import `files`.
inline Module compiled(const std::string& text, const Files& files = {}, Settings settings = {}) {
  settings.root_identity = "r.jertl";
  settings.import = [&](const std::string& /*importer*/, const std::string& path) {
    if (path == "r.jertl") return Import{path, {path, text}};
    return files.contains(path) ? Import{path, {path, files.at(path)}} : Import{.problem = "no such file"};
  };
  return compile_module({"r.jertl", text}, settings);
}

/// All the diagnostics of a module or an operation, as a user sees them.
template <class Compiled>
std::string rendered(const Compiled& result) {
  std::string text;
  for (const Diagnostic& diagnostic : result.diagnostics) text += render(diagnostic, result.files) + '\n';
  return text;
}

/// Fails the test unless `text` compiles without a word.
inline Module accepted(const std::string& text, const Files& files = {}) {
  Module module = compiled(text, files);
  INFO(text.substr(0, 200));
  REQUIRE(rendered(module).empty());
  return module;
}

/// A text, the part of it that its one diagnostic points to, and some words of that diagnostic's message or hints.
struct Mistake {
  std::string text;
  std::string place;
  std::string words;
};

inline void check_mistakes(Severity severity, std::initializer_list<Mistake> mistakes) {
  for (const Mistake& mistake : mistakes) {
    const Module module = compiled(mistake.text);
    INFO(mistake.text << '\n' << rendered(module));
    CHECK(module.diagnostics.size() == 1);
    if (module.diagnostics.empty()) continue;
    const Diagnostic& diagnostic = module.diagnostics.front();
    CHECK(diagnostic.severity == severity);
    CHECK(module.files[0].text.substr(diagnostic.span.begin, diagnostic.span.end - diagnostic.span.begin) ==
          mistake.place);
    CHECK_THAT(rendered(module), Catch::Contains(mistake.words));
  }
}

inline void check_errors(std::initializer_list<Mistake> mistakes) { check_mistakes(Severity::error, mistakes); }
inline void check_warnings(std::initializer_list<Mistake> mistakes) { check_mistakes(Severity::warning, mistakes); }

inline std::string repeated(const std::string& piece, std::size_t times) {
  std::string text;
  text.reserve(piece.size() * times);
  while (times-- > 0) text += piece;
  return text;
}

}  // namespace jertl::lang::testing
