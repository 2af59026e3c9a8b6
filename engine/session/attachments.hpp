// The sources that a session has attached, and what the next run owes them.
#pragma once

#include <map>

#include "engine/memory/outside.hpp"
#include "engine/session/rule_program.hpp"
#include "jertl/source.hpp"

namespace jertl::engine {

class Attachments {
 public:
  Attachments(Memory& memory, store::Budget& budget) : memory_(memory), budget_(budget) {}

  bool empty() const { return sources_.empty(); }
  bool has(std::string_view name) const { return sources_.contains(name); }
  /// Each throws InputError.
  void attach(std::string_view name, std::shared_ptr<Source> source);
  void refresh(std::string_view name);
  /// Attaches the same sources to `other`, whose memory holds the answers that this one's does.
  void share_with(Attachments& other) const;

  /// Part of a transaction's first step. Throws InputError for a source that does not fit its kind, which is dropped if
  /// it is new, and for one that the facts rest on but that is not attached.
  void update(RuleProgram& program, bool rules_are_new);
  void committed();
  /// Drops the refreshes that wait. A source that no run has seen yet stays new.
  void withdraw();

  void checkpoint();
  /// The facts go back to the checkpoint, or to nothing, so the sources that those had not seen are new again.
  void rewind();

 private:
  struct Attached {
    std::shared_ptr<Source> source;
    std::unique_ptr<Outside> outside;
    std::vector<std::string> key_fields;
    bool is_new = true;
    bool stale = true;
    bool in_checkpoint = false;
  };

  void require_sources(RuleProgram& program);
  /// Why the source cannot stand for the relation, if it cannot.
  std::optional<std::string> misfit(const Relation& relation, const Attached& attached) const;
  bool was_asked(const std::string& name) const { return memory_.kind(Outside::questions_name(name)).size() > 0; }

  Memory& memory_;
  store::Budget& budget_;
  std::map<std::string, Attached, std::less<>> sources_;
  bool has_run_ = false;
};

}  // namespace jertl::engine
