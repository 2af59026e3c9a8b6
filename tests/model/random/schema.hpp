// The kinds of a random program, and how their facts are spelled in patterns, templates and data alike.
#pragma once

#include <string>
#include <vector>

#include "tests/model/random/dice.hpp"

namespace jertl::trial {

using Texts = std::vector<std::string>;

std::string joined(const Texts& texts, const std::string& separator);

struct KindShape {
  /// A `listed` fact holds its last field among the elements of "tags". A `labelled` one comes with its first field
  /// as its key.
  enum class Style { bare, array, object, listed, labelled };
  /// How one fact is chosen for each value of "p".
  enum class Key { none, declared, least, greatest };

  std::string name;
  std::size_t width = 2;
  Style style = Style::array;
  Key key = Key::none;
  /// 0 for kinds that only hold given facts. Rules read their own layer and those below.
  unsigned layer = 0;

  std::string declaration() const;
  std::string fact(const Texts& fields, Dice& dice) const;
  /// `variable` names the fact, unless it is empty.
  std::string condition(Texts fields, Dice& dice, const std::string& variable = "") const;
};

struct Schema {
  std::vector<KindShape> kinds;
  unsigned numbers = 4;  // most fields hold an integer below this

  const KindShape& named(const std::string& name) const;
  std::vector<KindShape> in_layers(unsigned lowest, unsigned highest) const;
  /// Now and then a float or a string, which joins and guards must tell from the integers.
  std::string field(Dice& dice) const;
};

}  // namespace jertl::trial
