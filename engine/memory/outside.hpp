// A kind whose facts come from a source outside the session.
//
// What the source has answered is kept in the kind's table, and what it was asked in a table beside it. So derived
// facts rest on answers that stay put, and a refresh is an ordinary change: ask again, and apply the difference.
#pragma once

#include "engine/memory/memory.hpp"

namespace jertl::engine {

/// A host's source, in the pool's values.
class Fetcher {
 public:
  virtual ~Fetcher() = default;
  /// none() if there is no fact with this key.
  virtual Value find(Value key) = 0;
  virtual void scan(store::FunctionRef<void(Value key, Value value)> visit) = 0;
};

class Outside {
 public:
  Outside(Memory& memory, Kind& kind, std::unique_ptr<Fetcher> fetcher);

  /// The table of the questions put to the source of the kind `name`.
  static std::string questions_name(const std::string& name) { return name + "$asked"; }

  /// Each makes sure that the table holds the source's answer, as though it always had.
  void fetch(Value key);
  void fetch_all();

  void refresh();

 private:
  /// Notes a question, and says whether it is new. A key is asked as `[key]`, and everything as `true`.
  bool ask(Value question);
  void take_unnoticed(Value key, Value value);
  void update(Value key, Value value);

  Memory& memory_;
  Kind& kind_;
  Kind& questions_;
  std::unique_ptr<Fetcher> fetcher_;
};

}  // namespace jertl::engine
