// Knows which rules the memory is true to, and which are to replace them at the next run.
#pragma once

#include "engine/session/install.hpp"
#include "engine/session/rule_book.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

class RuleKeeper {
 public:
  using Names = std::shared_ptr<const std::vector<std::string>>;

  /// `options` outlive it. Stored rules are compiled with `stored_options`.
  RuleKeeper(Memory& memory, store::Budget& budget, const Options& options, RulesOptions stored_options);

  const RuleBook& book() const { return book_; }
  /// `rules` replace the memory's at the next run. If that fails, they are dropped, unless they are to `insist`.
  void propose(const Rules& rules, bool insist);

  bool has_proposal() const { return proposed_ != nullptr; }
  /// Whether next() can answer without reading the book.
  bool knows_next() const { return proposed_ || standing_; }
  /// The rules of the next run.
  RuleProgram& next();
  /// The rules that the facts follow from. Throws RulesError if the stored ones do not compile.
  RuleProgram& standing();
  /// The files of the rules that were last in use, for messages.
  const std::vector<lang::SourceFile>& files() const;
  /// The kinds whose keys come from a declaration, sorted, as the book has them.
  const Names& keyed_kinds();

  /// The book may have been changed by another process. Says whether the next rules may be others than they were.
  bool reread();
  /// The book may have gone back to an earlier state, but the rules are to stay.
  void rewind();
  /// Compiles the same rules anew, because a plan that was made before a source came would not ask it.
  void replan();

  /// Begins a transaction's first step, in which the memory catches up with the next rules and all that they rest on.
  Installed install();
  void committed();
  /// Drops the proposal, unless it insists.
  void withdraw();
  bool can_withdraw() const { return proposed_ && !insists_; }
  /// Gives `other`, whose memory has the same book, the rules that this would have after withdraw().
  void share_with(RuleKeeper& other);

  /// Changes whenever standing() is another program.
  std::size_t edition() const { return edition_; }

 private:
  bool book_holds(const RuleProgram& program) const;

  Memory& memory_;
  store::Budget& budget_;
  const Options& options_;
  RulesOptions stored_options_;
  RuleBook book_;
  std::unique_ptr<RuleProgram> standing_, proposed_;
  std::unique_ptr<RuleProgram> outbid_;  // a proposal that insists, while a later one stands in its place
  bool insists_ = false;
  bool is_up_to_date_ = false;  // the book is known to be that of `standing_`
  Names keyed_kinds_;
  std::size_t edition_ = 0;
};

}  // namespace jertl::engine
