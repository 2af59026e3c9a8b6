#include "engine/sqlite/cells.hpp"

#include <boost/algorithm/hex.hpp>
#include <cmath>

#include "engine/sqlite/jsonb.hpp"
#include "jertl/error.hpp"
#include "jertl/json.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::sqlite {
namespace {

boost::json::value read_json(std::string_view text) {
  try {
    return parse_json(text);
  } catch (const InputError& error) {
    throw UnreadableCell("is not JSON: " + error.diagnostics().front().message);
  }
}

std::string_view blob_at(const Statement& row, int place) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(row.handle(), place));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(row.handle(), place))};
}

bool is_hex(std::string_view text) {
  return text.size() % 2 == 0 && text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

}  // namespace

boost::json::value read_cell(const Statement& row, int place, Column::Type type) {
  switch (sqlite3_column_type(row.handle(), place)) {
    case SQLITE_INTEGER: {
      const std::int64_t number = sqlite3_column_int64(row.handle(), place);
      if (type == Column::Type::boolean && (number == 0 || number == 1)) return number == 1;
      return number;
    }
    case SQLITE_FLOAT: {
      const double number = sqlite3_column_double(row.handle(), place);
      if (!std::isfinite(number)) throw UnreadableCell("is infinite, which JSON cannot hold");
      return number;
    }
    case SQLITE_TEXT: {
      const std::string_view text = row.text(place);
      if (!store::is_valid_utf8(text)) throw UnreadableCell("is not valid UTF-8");
      return type == Column::Type::json ? read_json(text) : boost::json::value(text);
    }
    case SQLITE_BLOB: {
      const std::string_view bytes = blob_at(row, place);
      if (type == Column::Type::json) return read_json(text_of_jsonb(bytes).value_or(std::string(bytes)));
      return boost::json::string_view(boost::algorithm::hex_lower(std::string(bytes)));
    }
    default: return nullptr;
  }
}

int bind_cell(Statement& statement, int parameter, const boost::json::value& value) {
  sqlite3_stmt* handle = statement.handle();
  switch (value.kind()) {
    case boost::json::kind::bool_: return sqlite3_bind_int(handle, parameter, value.get_bool() ? 1 : 0);
    case boost::json::kind::int64: return sqlite3_bind_int64(handle, parameter, value.get_int64());
    case boost::json::kind::uint64:
      return sqlite3_bind_int64(handle, parameter, static_cast<std::int64_t>(value.get_uint64()));
    case boost::json::kind::double_: return sqlite3_bind_double(handle, parameter, value.get_double());
    case boost::json::kind::string:
      return sqlite3_bind_text64(handle, parameter, value.get_string().data(), value.get_string().size(),
                                 SQLITE_TRANSIENT, SQLITE_UTF8);
    default: return sqlite3_bind_null(handle, parameter);
  }
}

int bind_blob_cell(Statement& statement, int parameter, const boost::json::value& value) {
  if (!value.is_string() || !is_hex(value.get_string())) return sqlite3_bind_null(statement.handle(), parameter);
  const std::string bytes = boost::algorithm::unhex(std::string(value.get_string()));
  return sqlite3_bind_blob64(statement.handle(), parameter, bytes.data(), bytes.size(), SQLITE_TRANSIENT);
}

}  // namespace jertl::sqlite
