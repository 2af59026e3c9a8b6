// Works out a `collect` that reads facts.
#pragma once

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

struct CollectRequest {
  Collection& collection;
  const lang::Expression& element;
  Total total;
  Span span;
};

std::unique_ptr<Collector> make_collector(Context& context, Body& body, const CollectRequest& request, Bound bound);

}  // namespace jertl::engine
