// The names of the built-in functions and what they take. The engine gives them their meaning.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace jertl::lang {

struct BuiltinSignature {
  std::string_view name;
  std::string_view parameters;  // as the manual writes them
  std::string_view summary;
  bool last_is_optional = false;

  std::size_t most_arguments() const;
  std::size_t fewest_arguments() const {
    return takes_any_number() ? 1 : most_arguments() - (last_is_optional ? 1 : 0);
  }
  bool takes_any_number() const { return parameters.ends_with("..."); }
  /// Whether its first argument is a function.
  bool takes_function() const { return parameters.starts_with("f,"); }
};

std::span<const BuiltinSignature> builtin_signatures();
/// Null if there is none of that name.
const BuiltinSignature* find_builtin_signature(std::string_view name);

}  // namespace jertl::lang
