#include "tools/cli/repl/typed_rules.hpp"

#include <utility>

#include "engine/api/tooling.hpp"
#include "tools/cli/repl/typed_text.hpp"

namespace jertl::cli {
namespace {

std::pair<std::string_view, std::string_view> sort_and_name(std::string_view declaration) {
  const auto [keyword, rest] = first_word(declaration);
  const std::string_view name = first_word(rest).word;
  return {keyword, name.substr(0, name.find_first_of(":[="))};
}

}  // namespace

void TypedRules::declare(std::string_view declaration) {
  const auto head = sort_and_name(declaration);
  for (auto other = declarations.rbegin(); other != declarations.rend(); ++other) {
    const auto other_head = sort_and_name(*other);
    if (head.first == "rule" && other_head.first == "ruleset") break;  // rules compete only within a ruleset
    if (other_head != head || head.first == "ruleset") continue;
    if (head.first == "transform") {
      declarations.emplace(other.base(), declaration);
    } else {
      *other = declaration;
    }
    return;
  }
  declarations.emplace_back(declaration);
}

std::string TypedRules::text() const {
  std::string text;
  for (const std::string& declaration : declarations) text.append(declaration).append("\n");
  return text;
}

Rules TypedRules::compile() const { return tooling::extend_rules(loaded, text()); }

}  // namespace jertl::cli
