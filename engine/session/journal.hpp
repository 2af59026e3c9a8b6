// Undoes committed transactions of a memory without a store, back to a checkpoint.
#pragma once

#include "engine/memory/memory.hpp"

namespace jertl::engine {

class Journal {
 public:
  /// Notes how to undo the transaction whose log the tables hold.
  void record(Memory& memory);
  /// Undoes all that is noted. The memory is settled, and nothing is recorded meanwhile.
  void undo(Memory& memory);
  bool touches(const Kind& kind) const;
  void mark(const std::function<void(Value)>& keep) const;
  /// With mark(), it stands in for Memory::mark() if all that was there at the checkpoint is kept, and costs only as
  /// much as has changed since.
  void mark_changes(Memory& memory, const std::function<void(Value)>& keep) const;

 private:
  /// A fact that came, or one as it was before it changed or went.
  struct Entry {
    Kind* kind;
    Row fact;
    bool came;
  };

  static void undo_row(FactTable& rows, const Entry& entry);

  std::vector<Entry> entries_;
};

}  // namespace jertl::engine
