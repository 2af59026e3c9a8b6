// The names from the lower rooms that the engine uses on every page.
#pragma once

#include <vector>

#include "lang/syntax/syntax.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine {

using lang::Slot;
using lang::Span;
using store::Pool;
using store::Value;

/// Which slots are bound at some point of a compilation, by slot.
using Bound = std::vector<bool>;

/// The values of one declaration's variables, by slot. The caller owns them and makes room for every slot.
using Frame = Value*;

/// Makes one visitor for std::visit out of several lambdas.
template <class... Lambdas>
struct Overloaded : Lambdas... {
  using Lambdas::operator()...;
};
template <class... Lambdas>
Overloaded(Lambdas...) -> Overloaded<Lambdas...>;

}  // namespace jertl::engine
