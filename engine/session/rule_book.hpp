// What a memory knows of the rules that made it: the facts of the hidden kind `$rules`.
//
//   "text"            the rules with their imports
//   "engine"          what the engine's own operators and functions give
//   "host"            a fingerprint of the host functions' versions, if the rules may call any
//   "key:KIND"        "", where the kind's keys come from its declaration
//   "declared:KIND"   a fingerprint of its declaration
//   "derived:KIND"    a fingerprint of all that decides how it is derived
//   "rule:SET.NAME"   a fingerprint of an action rule
//   "said:SET.NAME"   one of its own words alone, without the kinds that it reads
#pragma once

#include <map>

#include "engine/memory/memory.hpp"

namespace jertl::engine {

class RuleBook {
 public:
  using Entries = std::map<std::string, std::string, std::less<>>;

  static constexpr std::string_view kText = "text";
  static constexpr std::string_view kEngine = "engine";
  static constexpr std::string_view kHost = "host";
  static constexpr std::string_view kKey = "key:";
  static constexpr std::string_view kDeclared = "declared:";
  static constexpr std::string_view kDerived = "derived:";
  static constexpr std::string_view kRule = "rule:";
  static constexpr std::string_view kSaid = "said:";

  explicit RuleBook(Memory& memory) : memory_(memory), kind_(memory.kind("$rules")) {}

  Kind& kind() const { return kind_; }
  /// Good until the pool is collected.
  std::optional<std::string_view> find(std::string_view name) const;
  std::optional<std::string_view> text() const { return find(kText); }
  /// The kinds whose keys come from their declarations, sorted.
  std::vector<std::string> keyed_kinds() const;

  Entries read() const;
  void write(const Entries& entries);

 private:
  Memory& memory_;
  Kind& kind_;
};

}  // namespace jertl::engine
