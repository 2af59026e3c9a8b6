// Turns facts into tuples, once for each fact, for the bulk joins of one stratum.
#pragma once

#include <deque>
#include <map>

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

class Views {
 public:
  explicit Views(Context& context) : context_(context) {}

  /// The values of `columns` in each match of `goals`; with no columns, one null if there is a match. It stays empty
  /// until fill(), and is shared by views that differ only in the names of their variables.
  store::Tuples& add(Body& body, const std::vector<Goal*>& goals, const std::vector<Slot>& columns);
  /// Throws bulk::MetError.
  void fill();

 private:
  struct View {
    Body& body;
    std::vector<Goal*> goals;
    std::vector<Slot> columns;
    store::Tuples tuples;
  };

  Context& context_;
  std::deque<View> views_;
  std::map<std::string, View*> by_signature_;
};

}  // namespace jertl::engine
