// The hidden kind `$log`, which holds a follower's bookmark and its pending answers.
#pragma once

#include "engine/memory/memory.hpp"
#include "engine/worker/follower.hpp"

namespace jertl::engine {

/// Use it only inside a transaction. Reading throws store::StoreFault.
class LogTable {
 public:
  explicit LogTable(Memory& memory) : memory_(memory), kind_(memory.kind("$log")) {}

  std::optional<tooling::Bookmark> bookmark() const;
  std::vector<tooling::Answer> answers() const;
  void write(const tooling::Bookmark& bookmark, std::span<const tooling::Answer> answers);

 private:
  std::optional<std::string_view> find(std::string_view key) const;
  void put(std::string_view key, std::string_view text);

  Memory& memory_;
  Kind& kind_;
};

}  // namespace jertl::engine
