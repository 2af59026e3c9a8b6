// A compiled pattern as stages.
#pragma once

#include "engine/join/batch/stage.hpp"

namespace jertl::engine::batch {

/// Appends the stages that give the matches of `pattern` for the value at `subject`, as often as its search would.
void add_pattern(Course& course, const Program& pattern, Place subject, Stages& stages);

}  // namespace jertl::engine::batch
