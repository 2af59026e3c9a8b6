// Hands out small pieces of memory that never move, and takes them back all at once.
#pragma once

#include <cstddef>
#include <vector>

#include "store/base/big_vector.hpp"

namespace jertl::store {

class Arena {
 public:
  /// A point to rewind to.
  struct Mark {
    std::size_t chunks = 0;
    char* next = nullptr;
    char* end = nullptr;
  };

  /// Never null. A piece is aligned for words as long as every size asked for is a number of words.
  char* allocate(std::size_t bytes) {
    if (bytes >= static_cast<std::size_t>(end_ - next_)) [[unlikely]]
      add_chunk(bytes);
    next_ += bytes;
    return next_ - bytes;
  }

  Mark mark() const { return {chunks_.size(), next_, end_}; }
  /// Takes back all that was allocated since `mark`.
  void rewind(const Mark& mark);

 private:
  void add_chunk(std::size_t at_least);

  std::vector<BigBlock> chunks_;
  BigBlock spare_;  // outlives a rewind, so that a stream of small values does not allocate
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace jertl::store
