// The changes that wait for the next run.
#pragma once

#include <span>

#include "engine/session/io/load.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine {

class Staging {
 public:
  enum class Verb : std::uint8_t { add, remove };

  /// One change as its source tells it. The key is none() unless it came with the fact, and only a removal by key
  /// may lack the value.
  struct Item {
    Kind* kind;
    Value value;
    Value key;
    std::uint32_t line;
    Verb verb;
  };

  /// All that is staged through one of these stays only if it is kept.
  class Batch {
   public:
    /// `file` is for messages, and empty for what the host stages itself.
    Batch(Staging& staging, RuleProgram& program, std::string_view file = {}, bool counts_duplicates = false);
    Batch(const Batch&) = delete;
    Batch& operator=(const Batch&) = delete;
    ~Batch();

    // Each throws store::InputFault.
    Kind& kind_named(std::string_view name, std::size_t line = 0) const;
    void fact(Verb verb, Kind& kind, Value value, Value key, std::size_t line = 0);
    void call(Verb verb, std::string_view ruleset, Value arguments, std::size_t line = 0);

    void reserve(std::size_t more) { staging_.items_.reserve(staging_.items_.size() + more); }
    void keep();

   private:
    Staging& staging_;
    RuleProgram& program_;
    std::string_view file_;
    bool counts_duplicates_;
    std::size_t first_;
  };

  bool empty() const { return items_.empty(); }
  std::span<const Item> items() const { return items_; }
  /// Says that the rules differ from those by which the changes so far were checked.
  void distrust() { checked_ = items_.empty(); }
  /// Makes the changes, in order, and adds to `warnings`. Throws store::InputFault.
  void apply(RuleProgram& program, std::vector<Diagnostic>& warnings);
  void clear();
  void mark(const std::function<void(Value)>& keep) const;

 private:
  struct File {
    std::string name;
    std::size_t first, end;
    bool counts_duplicates;
  };

  void apply_range(RuleProgram& program, const File& file, std::vector<Diagnostic>& warnings) const;

  store::BigVector<Item> items_;
  std::vector<File> files_;
  bool checked_ = true;
};

}  // namespace jertl::engine
