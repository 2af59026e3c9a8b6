// Turns matches into facts a few dozen at a time.
//
// A conclusion is looked up in the pool and then in its table, and in a large memory each step of that waits for a
// cache line. In a batch the waits overlap.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

class ConclusionBatch {
 public:
  using Take = store::FunctionRef<void(const Head& head, Value value)>;

  /// With `quietly`, a template that meets an error concludes nothing; else the error is thrown.
  ConclusionBatch(Context& context, Production& production, bool quietly, Take take)
      : context_(context), production_(production), quietly_(quietly), take_(take) {}

  /// Concludes from the match in `frame`, now or at a later call.
  void add_match(Frame frame);
  void flush();

 private:
  static constexpr std::size_t kSize = 64;

  bool add_parts(const Head& head, Frame frame);

  Context& context_;
  Production& production_;
  bool quietly_;
  Take take_;
  std::size_t matches_ = 0;

  std::size_t waiting_ = 0;
  std::array<const Head*, kSize> heads_;
  store::BigVector<Value> words_;
};

}  // namespace jertl::engine
