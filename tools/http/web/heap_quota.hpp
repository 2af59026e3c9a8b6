// Bounds what one request takes from the heap.
#pragma once

#include <cstddef>

namespace jertl::http {

/// The engine bounds its own tables, in which a value is stored once however often it is used. A copy of such a value
/// for an answer may be larger without bound, so this program replaces `operator new`. While a quota lives, the first
/// allocation that takes its thread past it throws std::bad_alloc. Later ones succeed, so that cleaning up can.
class HeapQuota {
 public:
  explicit HeapQuota(std::size_t bytes);
  HeapQuota(const HeapQuota&) = delete;
  HeapQuota& operator=(const HeapQuota&) = delete;
  ~HeapQuota();

  /// The bytes that were allocated since it began, less those that were freed.
  std::ptrdiff_t taken() const;
  bool is_passed() const;
  /// If the quota was passed, throws the Refusal that says so.
  void check() const;

 private:
  std::size_t bytes_;
};

/// What `work` gives, if it keeps within a quota of `bytes`.
template <class Work>
auto within_quota(std::size_t bytes, const Work& work) {
  const HeapQuota quota(bytes);
  try {
    return work();
  } catch (...) {
    quota.check();
    throw;
  }
}

}  // namespace jertl::http
