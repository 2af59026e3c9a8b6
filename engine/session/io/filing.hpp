// Decides which kind each record of a file belongs to.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "engine/session/io/load.hpp"
#include "store/formats/json/json_documents.hpp"

namespace jertl::engine {

/// The record inside `value`, if that is `{"kind": K, "value": V}`, with a `"key"` beside the value or in its place.
std::optional<Record> open_envelope(const store::Pool& pool, store::Value value, std::size_t line);

/// `loaded` holds the values of `file` as records without kinds; gives them their kinds, and takes them out of their
/// envelopes or their bundle. `lines` is null unless the file is `.json`. Throws store::InputFault.
void file_records(store::Pool& pool, const FactFile& file, const store::ElementLines* lines, Loaded& loaded);

}  // namespace jertl::engine
