// Follows a walk through a document and tells when it stands on a value that a path selects.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "store/formats/json/json_path.hpp"

namespace jertl::store {

class PathCursor {
 public:
  /// An array or object that the walk is inside.
  struct Level {
    bool is_object = false;
    std::size_t step = 0;     // the step of the path that applies to its members
    std::size_t members = 0;  // seen so far
    bool has_output = false;  // whether a writer has put out any member
  };

  explicit PathCursor(const JsonPath& path) : path_(path) {}

  /// Null at the top.
  Level* innermost() { return levels_.empty() ? nullptr : &levels_.back(); }
  const std::string& key() const { return key_; }
  void set_key(std::string_view key) { key_ = key; }

  /// Moves on to the next value, and tells whether the path selects it.
  bool advance() {
    step_ = levels_.empty() ? 0 : step_for_member(levels_.back());
    has_arrived_ = has_arrived_ || step_ == path_.size();
    return step_ == path_.size();
  }
  /// Goes into the value that advance() moved to.
  void enter(bool is_object) {
    has_arrived_ = has_arrived_ ||
                   (step_ < path_.size() && path_[step_].kind == PathStep::Kind::each && step_ + 1 == path_.size());
    levels_.push_back({is_object, step_});
  }
  void leave() { levels_.pop_back(); }
  /// Whether the walk has met a selected value, or an array or object whose members would all be selected.
  bool has_arrived() const { return has_arrived_; }

 private:
  static constexpr std::size_t kOffPath = std::string::npos;

  std::size_t step_for_member(Level& level) const {
    const std::size_t index = level.members++;
    if (level.step == kOffPath) return kOffPath;
    const PathStep& step = path_[level.step];
    const bool has_key = level.is_object && key_ == step.key;
    switch (step.kind) {
      case PathStep::Kind::key: return has_key ? level.step + 1 : kOffPath;
      case PathStep::Kind::index: return !level.is_object && index == step.index ? level.step + 1 : kOffPath;
      case PathStep::Kind::descendant: return has_key ? level.step + 1 : level.step;
      case PathStep::Kind::each: break;
    }
    return level.step + 1;
  }

  const JsonPath& path_;
  std::vector<Level> levels_;
  std::string key_;
  std::size_t step_ = 0;
  bool has_arrived_ = false;
};

}  // namespace jertl::store
