// Makes a store on disk the truth, and the tables of a Memory its cache.
//
// All that must last is in the tables: the rules' text, what has fired and the like are facts of the engine's own
// kinds. So this part knows tables, rows and tuples, and nothing of rules.
#pragma once

#include <filesystem>
#include <memory>

#include "engine/memory/memory.hpp"
#include "store/base/budget.hpp"

namespace jertl::engine {

/// Every call may throw StoreFault. Tables are read only between begin() and commit() or end(). It holds no
/// values but pinned ones.
class Persistence {
 public:
  enum class Missing : std::uint8_t { make, refuse };
  enum class Purpose : std::uint8_t { read, write };

  /// Reads no facts. `memory` is empty, and it and `budget` outlive the result.
  static std::unique_ptr<Persistence> open(const std::filesystem::path& folder, Missing missing, Memory& memory,
                                           store::Budget& budget, unsigned threads);
  virtual ~Persistence() = default;

  /// A writer waits its turn, until the budget stops it. The first time, when another process has committed, or when
  /// the cache has grown too large, it calls Memory::settle(), resets every table to stand for what the store holds,
  /// sets Memory::clock, calls Memory::begin_era() and returns true.
  virtual bool begin(Purpose purpose) = 0;
  /// Writes what Memory::changed_in_transaction() log, and the clock, durably and all or nothing, and ends the
  /// transaction. With `reindex`, it also brings every table's stored indexes into line with its Kind::join_paths; a
  /// table that is stored for the first time gets them in any case. The tables keep their logs, and may be read under a
  /// later begin() before they are settled. If it throws, the caller rolls the tables back and calls end().
  virtual void commit(bool reindex) = 0;
  /// Ends the transaction, if one is open, and writes nothing.
  virtual void end() noexcept = 0;
};

}  // namespace jertl::engine
