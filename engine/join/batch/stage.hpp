// One step of a plan, or a part of one, done for a few hundred partial matches in one loop.
//
// A match that is followed alone waits for memory at each look into a value or a table. In a short loop over many
// matches the waits overlap, and the choice of what to do next is made once for all of them.
#pragma once

#include <bit>
#include <cstring>

#include "engine/join/plan/context.hpp"

namespace jertl::engine::batch {

inline constexpr std::size_t kMostMatches = 256;

/// A word of a frame. The body's slots come first, then the row of each of its fact goals, and then working room.
using Place = std::uint32_t;
/// Partial matches, in order. A stage may write to the frames, and move them within the span.
using Batch = std::span<Frame>;

/// What the stages of one pipeline share.
struct Course {
  /// Frames are copied this many words at a time.
  static constexpr std::size_t kWordsInAMove = 4;

  Place new_place() { return static_cast<Place>(width++); }
  std::size_t origin_of(Frame frame) const { return frame[origin].word(); }
  bool is_settled(Frame frame) const { return wants_first && has_match[origin_of(frame)]; }

  Context& context;
  Body& body;
  /// One match for each start is enough.
  bool wants_first;
  /// Holds the number of the start that a match comes from.
  Place origin;
  std::size_t width = origin + 1;

  std::array<bool, kMostMatches> has_match{};  // by start
  /// A run stops once the budget has counted more work than this.
  std::uint64_t last_work = 0;
};

class Stage {
 public:
  explicit Stage(Course& course) : course_(course) {}
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  /// `batch` is not empty. Returns false if the run is to stop.
  virtual bool take(Batch batch) = 0;
  void lead_to(Stage& next) { next_ = &next; }

 protected:
  Course& course() const { return course_; }
  bool pass_on(Batch batch) const { return batch.empty() || next_->take(batch); }

  /// Passes on the matches for which `test`, which is given a place in `batch`, holds.
  template <class Test>
  bool pass_if(Batch batch, Test test) const {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < batch.size(); ++at) {
      const bool holds = test(at);
      batch[kept] = batch[at];
      kept += holds ? 1 : 0;
    }
    return pass_on(batch.first(kept));
  }

 private:
  Course& course_;
  Stage* next_ = nullptr;
};

using Stages = std::vector<std::unique_ptr<Stage>>;

/// A stage that makes any number of matches out of one, in frames of its own.
class Spreader : public Stage {
 public:
  using Stage::Stage;

 protected:
  /// Calls `each` with every place in `batch` whose match is still wanted. It calls add().
  template <class Each>
  bool spread(Batch batch, Each each) {
    if (room_.empty()) make_room();
    count_ = 0;
    has_stopped_ = false;
    for (std::size_t at = 0; at < batch.size() && !has_stopped_; ++at) {
      in_a_row_ = 0;
      if (!course().is_settled(batch[at])) each(at);
    }
    return !has_stopped_ && flush();
  }

  /// Adds a copy of `from`, which `fill` completes. Returns whether more are wanted from it.
  template <class Fill>
  [[gnu::always_inline]] bool add(Frame from, Fill fill) {
    constexpr std::size_t kFewInARow = 4;
    Frame to = frames_[count_] = room_.data() + count_ * stride_;
    for (std::size_t at = 0, end = stride_; at < end; at += Course::kWordsInAMove)
      std::memcpy(to + at, from + at, Course::kWordsInAMove * sizeof(Value));
    fill(to);
    // Where the first match is enough, a long run is tried as it doubles.
    const bool is_due = course().wants_first && ++in_a_row_ >= kFewInARow && std::has_single_bit(in_a_row_);
    if (++count_ < kMostMatches && !is_due) return true;
    has_stopped_ = !flush();
    return !has_stopped_ && !course().is_settled(from);
  }

 private:
  void make_room();
  bool flush();

  std::vector<Value> room_;
  std::size_t stride_ = 0;
  std::array<Frame, kMostMatches> frames_{};
  std::size_t count_ = 0;
  std::size_t in_a_row_ = 0;
  bool has_stopped_ = false;
};

/// The words from one frame to the next.
constexpr std::size_t stride_for(std::size_t width) {
  return (width + Course::kWordsInAMove - 1) / Course::kWordsInAMove * Course::kWordsInAMove;
}

}  // namespace jertl::engine::batch
