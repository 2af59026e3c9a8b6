// How an arena grows and shrinks.
#include "store/base/arena.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kFirstChunk = 512;
constexpr std::size_t kLargestChunk = std::size_t{8} << 20;

}  // namespace

void Arena::add_chunk(std::size_t at_least) {
  const std::size_t usual = chunks_.empty() ? kFirstChunk : std::min(4 * chunks_.back().size(), kLargestChunk);
  chunks_.push_back(spare_.size() > at_least ? std::move(spare_) : BigBlock(std::max(usual, at_least + 1)));
  next_ = static_cast<char*>(chunks_.back().data());
  end_ = next_ + chunks_.back().size();
}

void Arena::rewind(const Mark& mark) {
  for (; chunks_.size() > mark.chunks; chunks_.pop_back()) {
    BigBlock& chunk = chunks_.back();
    if (chunk.size() > spare_.size() && chunk.size() <= kLargestChunk) spare_ = std::move(chunk);
  }
  next_ = mark.next;
  end_ = mark.end;
}

}  // namespace jertl::store
