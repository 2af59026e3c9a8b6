// Spells a user's names and text safely in C++.
#include "lang/tooling/cpp_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::lang {
namespace {

/// The keywords, the usual macros in lower case, and the namespaces that generated code refers to.
constexpr std::string_view kReservedInCpp =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class"
    " co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype"
    " default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int"
    " long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register"
    " reinterpret_cast requires return short signed sizeof static static_assert static_cast struct switch template this"
    " thread_local throw true try typedef typeid typename typeof union unsigned using virtual void volatile wchar_t"
    " while xor xor_eq alloca assert errno linux major minor offsetof setjmp stderr stdin stdout unix boost jertl std ";

bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
bool is_ascii_letter(char c) { return is_small_letter(c) || (c >= 'A' && c <= 'Z'); }

/// A name in capitals may well be a macro.
bool is_reserved_in_cpp(const std::string& name) {
  return kReservedInCpp.find(' ' + name + ' ') != std::string_view::npos ||
         (name.size() > 1 && std::ranges::none_of(name, is_small_letter));
}

}  // namespace

std::string CppNames::take(std::string_view wanted) {
  std::string name(wanted);
  std::ranges::replace_if(
      name, [](char c) { return !is_ascii_letter(c) && (c < '0' || c > '9'); }, '_');
  if (name.empty() || !is_ascii_letter(name.front())) name.insert(0, "n");
  std::string free = is_reserved_in_cpp(name) ? name + '_' : name;
  for (int attempt = 1; !taken_.insert(free).second; ++attempt) {
    free = attempt == 1 ? name + '_' : fmt::format("{}_{}", name, attempt);
  }
  return free;
}

std::string cpp_literal(std::string_view text, std::string_view indent) {
  const std::string opening = fmt::format("\n{}\"", indent);
  std::string literal = opening;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\n') {
      literal += i + 1 < text.size() ? "\\n\"" + opening : "\\n";
    } else if (c < ' ' || c > '~') {
      literal += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    } else {
      const bool starts_trigraph = c == '?' && literal.back() == '?';
      if (c == '"' || c == '\\' || starts_trigraph) literal += '\\';
      literal += c;
    }
  }
  return literal + '"';
}

}  // namespace jertl::lang
