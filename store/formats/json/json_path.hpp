// A path into a JSON document, such as `.items[]`, `.[]`, `.a.b` or `..name`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::store {

struct PathStep {
  enum class Kind : std::uint8_t {
    key,         // `.name`, `."any text"` or `["any text"]`
    index,       // `[2]`
    each,        // `[]`: every element of an array, or every value of an object
    descendant,  // `..name`: the outermost values of that key, at any depth
  };

  Kind kind = Kind::each;
  std::string key;
  std::size_t index = 0;
};

/// The empty path, `.`, is the whole document.
using JsonPath = std::vector<PathStep>;

/// Throws InputFault, with no file, and a message that quotes `text`.
JsonPath parse_json_path(std::string_view text);

}  // namespace jertl::store
