// Keeps an action rule from firing again for the facts that it has fired for, when the rule or what it rests on has
// changed.
//
// A match has a precedent if an earlier firing had the same facts in each kind that both read, and there is such a
// kind. So conditions may be added, dropped and reordered. The match then counts as fired, unless the changes to the
// given facts in the same transaction have changed what the rule now reads.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <unordered_set>

#include "engine/session/rule_program.hpp"
#include "engine/session/successors.hpp"

namespace jertl::engine {

class Precedents {
 public:
  /// `reworked` are the kinds whose facts may change though no given fact does. With `corrects`, such a fact that goes
  /// in this step stays the same fact as its successor.
  Precedents(RuleProgram& program, std::set<const Kind*> reworked, bool corrects)
      : program_(program), reworked_(std::move(reworked)), corrects_(corrects) {}

  /// Call before the step changes any table.
  void remember(ActionRule& rule);
  bool empty() const { return firings_.empty(); }
  /// Call when the agenda has taken the step in.
  void apply();

 private:
  struct Premise {
    Kind* kind;
    Value identity;
    RowId row;
  };
  using Facts = std::vector<Premise>;
  using Records = std::unordered_set<Value, store::ValueHash>;
  /// How many facts there are of each kind.
  using Outline = std::map<std::size_t, std::size_t>;
  /// Kinds' numbers and identities' words, sorted.
  using Key = std::vector<std::pair<std::size_t, std::uint32_t>>;
  /// The firings of one rule, as they look to matches of one outline.
  using Index = std::map<Outline, std::map<Key, const Facts*>>;

  static Outline outline_of(const Facts& facts);
  static Key key_of(const Facts& facts, Outline room);
  static const Facts* precedent_in(const Index& index, const Facts& match);

  void follow(Premise& premise);
  void excuse(Way& way, const std::vector<Facts>& firings);
  /// The records that the rule would have had for these facts, but for this transaction's changes to the given ones.
  /// Nothing where those make no difference.
  std::optional<Records> records_before(Way& way, const Facts& match, const Facts& precedent);
  bool is_reworked(const Goal& goal) const;

  RuleProgram& program_;
  std::set<const Kind*> reworked_;
  bool corrects_;
  std::vector<std::pair<ActionRule*, std::vector<Facts>>> firings_;
  std::map<const Kind*, Successors> successors_;
};

}  // namespace jertl::engine
