// The regular expressions that a runtime has compiled.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace jertl::engine {

class Regexes {
 public:
  /// Good until the next call. It may hold an error.
  const re2::RE2& compiled(std::string_view pattern);

 private:
  std::map<std::string, std::shared_ptr<const re2::RE2>, std::less<>> by_pattern_;
};

}  // namespace jertl::engine
