// What has fired, and so may not fire again.
//
// A record is the array [rule, kinds, identities, details]: the facts that a firing matched, and either the values
// that it read or the places in their arrays. Records are facts of three hidden kinds, so they are stored and rolled
// back with the rest:
//   $fired  activations, each for as long as it holds
//   $once   occasions, each for as long as its facts are there
//   $due    the occasions that the present command may still fire for, each for as long as it holds
// A fact without a key has another identity after each overlay. Where many occasions share one, they name it by a
// number, as though it were a fact of the kind `$alias`, in which the key [kind, identity] leads to that number.
#pragma once

#include <unordered_set>

#include "engine/agenda/action_rule.hpp"

namespace jertl::engine {

class History {
 public:
  History(Context& context, const Givens& givens, ActionRules& rules);

  /// Asks a store for the indexes by which records are found.
  void request_indexes();

  // Each of these is about the match that the way's body holds.
  bool allows(Way& way);
  void note_firing(Way& way);
  void note_due(Way& way);
  /// Stands for the facts matched so far, for as long as occasions_ended() stays the same.
  Value facts_of(Way& way);
  std::size_t occasions_ended() const { return occasions_ended_; }

  /// Follows the changes of this step, which wait in the rules' inbox.
  void follow_step();
  /// Looks again at every record of a rule whose text or kinds have changed.
  void review(ActionRule& rule);
  /// Visits the facts, by table and identity, of each firing that keeps the rule from firing again.
  void for_each_firing(const ActionRule& rule,
                       store::FunctionRef<void(std::span<const std::pair<Kind*, Value>>)> visit);
  /// Keeps the match that the way's body holds from firing, as though it had.
  void count_as_fired(Way& way) { insert(table_of(way.rule), record_of(way)); }
  /// Drops the records of a rule that is no more.
  void forget(Value rule);
  void abandon();

 private:
  struct Record {
    Value rule, kinds, identities, details;

    friend bool operator==(const Record&, const Record&) = default;
  };
  struct Table {
    Table(Memory& memory, std::string_view name);

    Kind& kind;
    FactTable::Index &by_rule, &by_fact, &by_rule_and_fact;
  };
  /// A record that may no longer be true.
  struct Doubt {
    ActionRule* rule;
    Record record;
    RowId row;
  };
  /// The tables and identities of the facts that a firing matched.
  using Facts = std::vector<std::pair<Kind*, Value>>;
  /// An activation that has fired in this step.
  struct Fired {
    ActionRule* rule = nullptr;
    Facts facts;
    std::vector<Value> details;
  };

  /// What the facts that moved or went in one step have left to do.
  struct Departures {
    std::vector<Record> records;
    std::vector<Row> aliases;
    std::unordered_set<Value, store::ValueHash> ended_aliases;
  };

  Table& table_of(const ActionRule& rule);
  Record record_of(Way& way);
  void list_details(Way& way, bool places, std::vector<Value>& details);
  Value details_of(Way& way, bool places);
  Value pack(const Record& record);
  Record unpack(const Table& table, RowId row) const;
  Value name_of(const Kind& kind);
  Kind& kind_named(Value name);
  void insert(Table& table, const Record& record);
  void erase(Table& table, RowId row);
  static std::vector<RowId> rows_at(Table& table, FactTable::Index& index, std::initializer_list<Value> keys);

  void doubt_touched(Way& way);
  void doubt_blocked(Way& way, Trigger& trigger);
  void settle_doubts();
  void settle_last_firing();
  /// False if one of them has gone.
  bool follow_facts(Facts& facts) const;
  /// The same for those of a record, which it leaves in `followed_` too.
  bool follow_facts(Record& record);
  /// Visits the matches of these facts, now.
  void for_each_match(ActionRule& rule, const Facts& facts, store::FunctionRef<bool(Way&)> visit);

  void follow_occasions();
  void follow_departure(Kind& kind, Value identity, Departures& departures);
  /// Moves the records that hold this fact from the table to `taken`, and counts them.
  std::size_t take_occasions(Value kind, Value identity, std::vector<Record>& taken);
  void put_back(Record record, const Departures& departures);
  Value alias_key(Value kind, Value identity);
  void use_alias(Value& kind, Value& identity);

  Context& context_;
  Pool& pool_;
  const Givens& givens_;
  ActionRules& rules_;
  Table fired_, once_, due_;
  Kind& aliases_;
  std::size_t occasions_ended_ = 0;
  std::unordered_set<const Kind*> read_once_;  // null stands for every kind
  std::vector<Value> names_;                   // by Kind::number
  std::unordered_map<Value, Kind*, store::ValueHash> kinds_;
  std::vector<Doubt> doubts_;
  Fired last_firing_;
  Facts followed_;
  std::optional<Record> last_occasion_;
  std::vector<Value> words_, more_words_;
};

}  // namespace jertl::engine
