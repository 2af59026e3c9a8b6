// What stands behind the public Changes. It reads the tables' log for as long as there is one.
#pragma once

#include "engine/session/net_change.hpp"

namespace jertl::engine {

class ChangeSet {
 public:
  using Names = std::shared_ptr<const std::vector<std::string>>;
  /// The kinds whose keys come from their declarations, sorted: before the transaction, and after it.
  using KeyedKinds = std::array<Names, 2>;

  ChangeSet(Memory& memory, KeyedKinds keyed, Names concluded, std::vector<Diagnostic> warnings, bool lists_warnings);

  /// Copies the facts out of the memory, and never looks at it again.
  void detach();
  /// The memory is going, and there was no room for the copy.
  void give_up() { memory_ = nullptr; }

  const std::vector<Fact>& added();
  const std::vector<Fact>& removed();
  std::pair<std::size_t, std::size_t> counts();
  std::string to_json(const std::vector<std::string>& kinds);
  std::vector<std::string> result_kinds() const;
  const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  std::string facts_json(const std::vector<std::string>& kinds);
  bool declares_key(const Kind& kind, Moment moment) const;
  NetChange net_change(const std::vector<std::string>& kinds);

  Memory* memory_;
  bool detached_ = false;
  KeyedKinds keyed_;
  Names concluded_;
  std::vector<std::string> acted_on_;
  std::vector<Diagnostic> warnings_;
  bool lists_warnings_;  // in to_json()
  std::optional<std::pair<std::size_t, std::size_t>> counts_;
  std::vector<Fact> added_, removed_;
};

}  // namespace jertl::engine
