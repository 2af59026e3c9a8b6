// A conclusion's template as a form and one expression for each column.
#pragma once

#include "engine/memory/tuple_form.hpp"

namespace jertl::engine {

struct FlatTemplate {
  TupleForm form;
  std::vector<const lang::Expression*> columns;
};

/// Nothing for an array or object that is empty or too wide, or that has a splat or a key twice.
std::optional<FlatTemplate> flat_template(const lang::Expression& written);

/// Without the `<<` and `>>` around it.
const lang::Expression& without_brackets(const lang::Expression& expression);

}  // namespace jertl::engine
