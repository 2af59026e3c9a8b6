#include "tools/http/web/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "engine/api/tooling.hpp"
#include "store/formats/text/utf8.hpp"
#include "tools/console/usage.hpp"
#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

void require_known(std::string_view name, Names known, std::string_view noun) {
  if (std::ranges::find(known, name) != known.end()) return;
  std::string list;
  for (const std::string_view each : known) list += fmt::format("{}`{}`", list.empty() ? "" : ", ", each);
  throw Refusal(400, fmt::format("there is no {} `{}`; this route takes {}", noun, name, list.empty() ? "none" : list));
}

std::string form_decoded(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  return percent_decoded(spaced);
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '%') {
      const std::string_view digits = text.substr(at + 1, 2);
      if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2)
        throw Refusal(400, "a `%` in the address needs two hexadecimal digits");
      at += 2;
    }
    decoded += static_cast<char>(byte);
  }
  if (!store::is_valid_utf8(decoded)) throw Refusal(400, "the address is not UTF-8");
  return decoded;
}

std::optional<std::size_t> whole_number(std::string_view digits) {
  std::size_t number = 0;
  const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (problem != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return number;
}

Parameters::Parameters(const Request& request, Names known) {
  for (const std::string_view part : console::split(request.query, '&')) {
    const std::size_t equals = part.find('=');
    given_.emplace_back(form_decoded(part.substr(0, equals)),
                        equals == std::string_view::npos ? "" : form_decoded(part.substr(equals + 1)));
    require_known(given_.back().first, known, "parameter");
  }
}

std::vector<std::string> Parameters::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& [given, value] : given_) {
    if (given == name) values.push_back(value);
  }
  return values;
}

std::optional<std::string> Parameters::one(std::string_view name) const {
  std::vector<std::string> values = all(name);
  if (values.size() > 1) throw Refusal(400, fmt::format("`{}` is given more than once", name));
  if (values.empty()) return std::nullopt;
  return std::move(values.front());
}

bool Parameters::flag(std::string_view name) const {
  const std::string value = one(name).value_or("false");
  if (value != "true" && value != "false")
    throw Refusal(400, fmt::format("`{}` is true or false, not `{}`", name, value));
  return value == "true";
}

std::optional<std::size_t> Parameters::number(std::string_view name, std::size_t least, std::size_t most) const {
  const std::optional<std::string> digits = one(name);
  if (!digits) return std::nullopt;
  const std::optional<std::size_t> number = whole_number(*digits);
  if (!number || *number < least || *number > most)
    throw Refusal(400, fmt::format("`{}` is a whole number from {} to {}, not `{}`", name, least, most, *digits));
  return number;
}

Fields::Fields(const Request& request, Names known, const Options& options) {
  boost::json::value body = body_json(request, options);
  if (!body.is_object()) throw Refusal(400, "the body must be a JSON object");
  object_ = std::move(body.get_object());
  for (const auto& field : object_) require_known(field.key(), known, "key");
}

std::string Fields::text(std::string_view key) const {
  const boost::json::value* value = object_.if_contains(key);
  if (value == nullptr || !value->is_string()) throw Refusal(400, fmt::format("the body needs a string `{}`", key));
  return std::string(value->get_string());
}

const boost::json::object& Fields::object(std::string_view key) const {
  static const boost::json::object kEmpty;
  const boost::json::value* value = object_.if_contains(key);
  if (value != nullptr && !value->is_object()) throw Refusal(400, fmt::format("`{}` must be an object", key));
  return value != nullptr ? value->get_object() : kEmpty;
}

boost::json::value body_json(const Request& request, Options options) {
  options.limits.max_depth = std::max(options.limits.max_depth, options.limits.max_depth + 2);
  return tooling::parse_json(request.body, kBodyName, options);
}

}  // namespace jertl::http
