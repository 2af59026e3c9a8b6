// The sources that a session has attached, and what the next run owes them.
#pragma once

#include <map>

#include "engine/memory/outside.hpp"
#include "engine/session/network.hpp"
#include "jertl/source.hpp"

namespace jertl::engine {

class Attachments {
 public:
  explicit Attachments(Memory& memory) : memory_(memory) {}

  bool empty() const { return sources_.empty(); }
  bool has(std::string_view name) const { return sources_.contains(name); }
  /// Each throws InputError.
  void attach(std::string_view name, std::shared_ptr<Source> source);
  void refresh(std::string_view name);

  /// Part of a transaction's first step. Throws InputError for a name that is taken, and for a source that the facts
  /// rest on but that is not attached.
  void update(Network& network, bool rules_are_new);
  void committed();
  /// Drops the refreshes that wait. A source that no run has seen yet stays new.
  void withdraw();

 private:
  struct Attached {
    std::unique_ptr<Outside> outside;
    bool is_new = true;
    bool stale = true;
  };

  void require_sources(Network& network);

  Memory& memory_;
  std::map<std::string, Attached, std::less<>> sources_;
  bool has_run_ = false;
};

}  // namespace jertl::engine
