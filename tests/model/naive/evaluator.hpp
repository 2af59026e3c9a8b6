// The slow and obvious engine that judges the fast one. It shares `lang` with it, and nothing else.
#pragma once

#include <deque>
#include <memory>
#include <set>

#include "tests/model/naive/activation.hpp"

namespace jertl::naive {

/// A plain value: a copy is a checkpoint, and a transaction that throws is rolled back by dropping the copy it ran on.
class Evaluator {
 public:
  /// Throws std::invalid_argument for rules that do not compile.
  void use_rules(const std::string& text);

  // A transaction is some of these, and then run(). Each throws Failure or Endless.
  void add(const std::string& kind, const Json& value, const std::optional<Json>& key = {});
  void remove(const std::string& kind, const Json& value, const std::optional<Json>& key = {});
  void call(const std::string& ruleset, const Json& arguments);
  void drop(const std::string& ruleset, const Json& arguments);
  void run();

  /// Calls included.
  const Memory& memory() const { return memory_; }
  const lang::Module& module() const { return *module_; }
  bool declares_key(const std::string& kind) const;

 private:
  struct Command {
    std::string kind;
    Json arguments;
  };
  struct Target {
    std::string kind;
    Json identity;
    std::optional<Json> key;
  };
  /// What one action rule may not fire for.
  struct Refraction {
    std::set<std::string> activations;
    std::set<std::string> occasions;
  };

  Fact fact_of(const std::string& kind, const Json& value, const std::optional<Json>& key) const;
  void give(const std::string& kind, Fact fact);
  void make_call(const std::string& kind, const Json& arguments, std::deque<Command>& queue);
  bool is_command(const std::string& kind) const;
  bool takes_command(const lang::Rule& rule) const;

  void run_to_quiescence(bool command_is_new);
  void settle();
  std::vector<Activation> unfired(const lang::Rule& rule, bool command_is_new);
  std::optional<Activation> offer(const std::vector<Activation>& activations) const;
  void fire(const Activation& activation);

  void act(const lang::Action& action, Matching& matching);
  Target target_of(const lang::Action& action, Matching& matching) const;
  Json first_value(const Target& target) const;
  void change(const Target& target, const Json& value);

  std::shared_ptr<const lang::Module> module_;
  Memory given_;
  Memory memory_;  // as the agenda last saw it
  std::size_t clock_ = 0;
  std::size_t firings_ = 0;
  std::map<std::string, Refraction> fired_;                               // by ruleset and rule name
  std::map<const lang::Rule*, std::set<std::string>> command_occasions_;  // those that have held since it was taken
  std::deque<Command> waiting_;
  std::deque<Command> made_;                   // by actions, since the last command was taken
  std::map<std::size_t, std::size_t> became_;  // the ids of facts that an overlay made into another
};

}  // namespace jertl::naive
