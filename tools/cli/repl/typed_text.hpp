// Takes apart what is typed at the prompt.
#pragma once

#include <boost/json/value.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "jertl/options.hpp"

namespace jertl::cli {

std::string_view trimmed(std::string_view text);

struct FirstWord {
  std::string_view word;
  std::string_view rest;
};

/// A word ends at a blank that is outside quotes and brackets. Neither part has blanks around it.
FirstWord first_word(std::string_view text);

/// Whether `text` starts as `NAME ~` or `NAME :=` does, and so not with a verb or a keyword.
bool starts_with_condition(std::string_view text);
/// Whether `text` starts as a declaration of a rules file does.
bool is_declaration(std::string_view text);
/// Whether `text` starts with a name on its own, as a misspelt verb does and an expression seldom.
bool starts_with_name(std::string_view text);

/// `KIND VALUE` or `KEY@KIND VALUE`, as facts are printed.
struct TypedFact {
  std::string kind;
  std::optional<boost::json::value> key;
  std::optional<boost::json::value> value;
};

/// The value may be left out. Throws UsageError, or InputError for broken JSON.
TypedFact parse_typed_fact(std::string_view text, const Limits& limits);

}  // namespace jertl::cli
