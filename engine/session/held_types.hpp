// The types in which a kind holds its fields, which the columns of the next table for it follow.
#pragma once

#include <string>

#include "engine/memory/memory.hpp"
#include "engine/session/staging.hpp"
#include "store/formats/csv/table_reader.hpp"

namespace jertl::engine {

/// Judges by a sample of the facts that are staged for the kind, and of those that it has.
store::FieldTypes held_types(Memory& memory, const Staging& staging, const std::string& kind);

}  // namespace jertl::engine
