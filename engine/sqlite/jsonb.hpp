// Reads SQLite's binary JSON, which SQLite itself reads only from version 3.45 on.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jertl::sqlite {

/// The JSON text for `bytes`, or nothing unless they are laid out as one JSONB element. Safe on any bytes.
std::optional<std::string> text_of_jsonb(std::string_view bytes);

}  // namespace jertl::sqlite
