// What a memory knows of the rules that made it: the facts of the hidden kind `$rules`.
//
//   "text"            the rules with their imports
//   "key:KIND"        "", where the kind's keys come from its declaration
//   "declared:KIND"   a fingerprint of its declaration
//   "derived:KIND"    a fingerprint of all that decides how it is derived
//   "rule:SET.NAME"   a fingerprint of an action rule
#pragma once

#include <map>

#include "engine/memory/memory.hpp"

namespace jertl::engine {

class RuleBook {
 public:
  using Entries = std::map<std::string, std::string, std::less<>>;

  static constexpr std::string_view kText = "text";
  static constexpr std::string_view kKey = "key:";
  static constexpr std::string_view kDeclared = "declared:";
  static constexpr std::string_view kDerived = "derived:";
  static constexpr std::string_view kRule = "rule:";

  explicit RuleBook(Memory& memory) : memory_(memory), kind_(memory.kind("$rules")) {}

  Kind& kind() const { return kind_; }
  /// Good until the pool is collected.
  std::optional<std::string_view> text() const { return find(kText); }
  /// The kinds whose keys come from their declarations, sorted.
  std::vector<std::string> keyed_kinds() const;

  Entries read() const;
  void write(const Entries& entries);

 private:
  std::optional<std::string_view> find(std::string_view name) const;

  Memory& memory_;
  Kind& kind_;
};

}  // namespace jertl::engine
