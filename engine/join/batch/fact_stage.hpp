// Joins a batch with the rows of a table.
#pragma once

#include "engine/join/batch/stage.hpp"
#include "engine/join/plan/plan.hpp"

namespace jertl::engine::batch {

/// Appends the stages of `step`. False, with none added, unless all its facts are rows of one table of the session.
bool add_fact_step(Course& course, FactStep& step, Stages& stages);

}  // namespace jertl::engine::batch
