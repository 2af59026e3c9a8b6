// Which variables are bound at each point of one declaration, and their slots.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "lang/parse/term.hpp"
#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

using Names = std::set<std::string_view>;

/// The names that are bound after a pattern or a condition has matched, whether or not they were before.
Names names_bound_by(const Term& term);

/// The names that it is given must outlive it.
class Scope {
 public:
  std::optional<Slot> find(std::string_view name) const;
  /// Binds a name that is not bound.
  Slot bind(const Word& name);
  /// A slot that no name finds.
  Slot add_hidden(const Word& name);
  const VariableInfo& info(Slot slot) const { return variables_[index_of(slot)]; }
  std::size_t size() const { return variables_.size(); }
  std::vector<std::string> bound_names() const;

  /// What `body` binds is local to it.
  void locally(const std::function<void()>& body);
  /// Calls `branch` for each part of `fork`. A variable that every part binds has one slot, and stays bound.
  void branching(const Term& fork, const std::function<void(const Term&)>& branch);

  bool is_local() const { return local_depth_ > 0; }
  /// Where `name` was a local that has gone out of scope, or null.
  const Span* former_local(std::string_view name) const;
  void forget_locals() { former_locals_.clear(); }
  /// Whether a branch has bound `name` that is not bound now.
  bool was_in_branch(std::string_view name) const { return branch_locals_.contains(name); }

  /// Marks the variables that are still bound as outer.
  Variables finish();

 private:
  using SharedSlots = std::map<std::string_view, std::optional<Slot>*>;

  /// Unbinds all but the first `count` names, and tells `note` of each.
  void unbind_to(std::size_t count, const std::function<void(std::string_view, Slot)>& note);

  Variables variables_;
  std::map<std::string_view, Slot> bound_;
  std::vector<std::string_view> order_;  // the bound names, the latest last
  SharedSlots shared_;                   // for the names that all the current branches bind
  std::size_t local_depth_ = 0;
  std::map<std::string_view, Span> former_locals_;
  Names branch_locals_;
};

}  // namespace jertl::lang
