// Tells literals apart.
#include <fmt/core.h>

#include <type_traits>

#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

std::string signature_of(const Literal& literal) {
  const std::string content = std::visit(
      []<class Content>(const Content& value) {
        if constexpr (std::is_same_v<Content, CompoundPtr>) {
          std::string parts = value->is_object ? "{" : "[";
          for (const std::string& key : value->keys) parts += signature_of({key});
          for (const Literal& part : value->values) parts += signature_of(part);
          return parts;
        } else {
          return fmt::format("{}", value);
        }
      },
      literal.value);
  return fmt::format("{} {} {}", literal.value.index(), content.size(), content);
}

}  // namespace jertl::lang
