// Works out a module's constants, each after the constants and functions that it needs. Those functions are compiled
// ahead of their turn.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "lang/check/resolver.hpp"
#include "lang/parse/parser.hpp"

namespace jertl::lang {

class Constants {
 public:
  /// `compile` checks one declaration, and puts it in the module.
  Constants(Module& module, Environment& environment, std::function<void(const Passage&)> compile);
  Constants(const Constants&) = delete;
  Constants& operator=(const Constants&) = delete;

  /// Each passage must stay where it is.
  void declare(const Word& name, const Passage& declaration);
  /// Notes a declaration that is all or part of the function with that number.
  void declare_function(std::size_t function, const Passage& declaration);

  /// Call it when all is declared, and before anything is compiled.
  void work_out();
  bool has_compiled(const Passage& declaration) const { return compiled_.contains(&declaration); }

 private:
  /// A constant or a function.
  struct Item {
    enum class State { waiting, open, sound, failed };

    std::string_view name;
    std::vector<const Passage*> declarations;
    State state = State::waiting;
    std::vector<std::size_t> callees;  // the functions that it names
  };

  Literal use(std::size_t constant, Span span);
  void settle(std::size_t constant, Span span);
  /// Whether the item is still to be compiled, and can be. A cycle is an error at `span`.
  bool can_open(const Item& item, Span span);
  /// Each is false after an error.
  bool compile(Item& item);
  bool compile_callees(const Item& constant, Span span);
  bool evaluate(Constant& constant);

  Module& module_;
  Environment& environment_;
  std::function<void(const Passage&)> compile_;
  std::vector<Item> constants_;
  std::map<std::size_t, Item> functions_;
  std::vector<const Item*> open_;  // each is needed by the one before it
  std::set<const Passage*> compiled_;
  std::size_t failed_uses_ = 0;
};

}  // namespace jertl::lang
