// Reads the text of a path.
#include "store/formats/json/json_path.hpp"

#include <charconv>

#include "store/base/faults.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::store {
namespace {

class PathScanner {
 public:
  explicit PathScanner(std::string_view text) : text_(text), rest_(text) {}

  JsonPath path() {
    if (!rest_.starts_with('.')) refuse("it must start with `.`");
    JsonPath steps;
    if (rest_ == ".") return steps;
    while (!rest_.empty()) steps.push_back(step());
    return steps;
  }

 private:
  PathStep step() {
    if (take("..")) return {PathStep::Kind::descendant, name()};
    if (take(".[") || take("[")) return bracketed();
    if (take(".")) return {PathStep::Kind::key, name()};
    refuse("a key with spaces or signs needs double quotes");
  }

  PathStep bracketed() {
    PathStep step;
    if (rest_.starts_with('"')) {
      step = {PathStep::Kind::key, quoted_name()};
    } else if (const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), step.index);
               error == std::errc()) {
      step.kind = PathStep::Kind::index;
      rest_ = {end, rest_.end()};
    }
    if (!take("]")) refuse("brackets hold nothing, an index from 0, or a key in double quotes");
    return step;
  }

  std::string name() {
    if (rest_.starts_with('"')) return quoted_name();
    const std::string_view name = rest_.substr(0, rest_.find_first_of(".[]\"' \t\n|,?*()"));
    if (name.empty()) refuse("a key must follow the dot");
    rest_.remove_prefix(name.size());
    return std::string(name);
  }

  std::string quoted_name() {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
    Pool pool;
    Budget budget;
    try {
      std::string name(pool.text(parse_json(rest_.substr(0, end + 1), {}, 1, pool, budget)));
      rest_.remove_prefix(end + 1);
      return name;
    } catch (const InputFault& fault) {
      refuse(fault.what());
    }
  }

  bool take(std::string_view start) {
    const bool found = rest_.starts_with(start);
    if (found) rest_.remove_prefix(start.size());
    return found;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    std::string message;
    append_json_string(message, text_);
    throw InputFault(message + " is not a path such as `.items[]`, `.a.b` or `..name`: " + cause, "");
  }

  std::string_view text_;
  std::string_view rest_;
};

}  // namespace

JsonPath parse_json_path(std::string_view text) { return PathScanner(text).path(); }

}  // namespace jertl::store
