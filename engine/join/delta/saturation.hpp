// Where one inequality is all that ties nested facts to a premise, a fact that passes it for one of the premise's facts
// passes it for all beyond that one. So once a `not` has a witness, a count has passed its threshold, or a `min` or
// `max` is as it was, that holds from there on.
#pragma once

#include "engine/join/delta/seed_search.hpp"

namespace jertl::engine {

class Saturation {
 public:
  /// `slots` are those that `read` shares, and then those of the premise. Null unless the above holds.
  static std::unique_ptr<Saturation> find(Context& context, Body& body, const NestedRead& read, const Term& tie,
                                          const std::vector<Slot>& slots);

  Saturation(Context& context, Body& body, Operand column)
      : context_(context), body_(body), column_(std::move(column)) {}

  /// Whether the match in the frame has this place in the order. A fact with an array may have several.
  bool stands_at(Value place) const;
  /// Whether the match in the frame is past that point both before and now, so that nothing beyond it has changed.
  /// Overwrites the nested slots.
  bool is_reached();

 private:
  bool find_point(const NestedRead& read, const std::vector<Slot>& slots);
  bool find_threshold(const NestedRead& read, const std::vector<Slot>& slots);
  bool find_extreme(const Formula& whole, const NestedRead& read, const std::vector<Slot>& slots);

  Context& context_;
  Body& body_;
  Operand column_;
  std::optional<Witnesses> witnesses_;
  std::optional<Operand> threshold_, extreme_;
  bool passes_beyond_ = false;  // the threshold
};

}  // namespace jertl::engine
