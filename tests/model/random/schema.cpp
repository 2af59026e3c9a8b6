#include "tests/model/random/schema.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::trial {

std::string joined(const Texts& texts, const std::string& separator) {
  std::string all;
  for (const std::string& text : texts) all += (all.empty() ? "" : separator) + text;
  return all;
}

std::string KindShape::declaration() const {
  if (key == Key::none) return "kind " + name;
  const char* const keep = key == Key::least ? R"( keep min "q")" : key == Key::greatest ? R"( keep max "q")" : "";
  return fmt::format(R"(kind {} key "p"{})", name, keep);
}

std::string KindShape::fact(const Texts& fields, Dice& dice) const {
  if (style == Style::bare || style == Style::labelled) return fields.back();
  if (style == Style::array) return "[" + joined(fields, ", ") + "]";
  Texts entries;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const bool is_list = style == Style::listed && index + 1 == fields.size();
    entries.push_back(is_list ? fmt::format(R"("tags": [{}])", fields[index])
                              : fmt::format(R"("{}": {})", "pqr"[index], fields[index]));
  }
  dice.shuffle(entries);
  return "{" + joined(entries, ", ") + "}";
}

std::string KindShape::condition(Texts fields, Dice& dice, const std::string& variable) const {
  if (style == Style::listed) fields.back() = dice.one_of({"*_, ", "*_, ", "*_, ", ""}) + fields.back() + ", *_";
  const bool by_key = style == Style::labelled || (key != Key::none && dice.percent(30));
  const std::string target = by_key && fields.front() != "_" ? fields.front() + "@" + name : name;
  const std::string pattern = fact(fields, dice);
  return fmt::format("{} ~ {}", target, variable.empty() ? pattern : variable + "<<" + pattern + ">>");
}

const KindShape& Schema::named(const std::string& name) const {
  return *std::ranges::find(kinds, name, &KindShape::name);
}

std::vector<KindShape> Schema::in_layers(unsigned lowest, unsigned highest) const {
  std::vector<KindShape> found = kinds;
  std::erase_if(found, [&](const KindShape& kind) { return kind.layer < lowest || kind.layer > highest; });
  return found;
}

std::string Schema::field(Dice& dice) const {
  return dice.percent(4) ? dice.one_of({"1.0", "1.0", "0.5", R"("a")"}) : std::to_string(dice.below(numbers));
}

}  // namespace jertl::trial
