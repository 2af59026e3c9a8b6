// Works out the expressions of a body that read facts.
#pragma once

#include "engine/join/plan/context.hpp"

namespace jertl::engine {

struct CollectRequest {
  Collection& collection;
  const lang::Expression& element;
  Total total;
  Span span;
};

/// Where expressions of `body` are compiled.
Site site_of(Context& context, Body& body);

}  // namespace jertl::engine
