// Respells a cell as a JSON number, if it is one.
#include "store/formats/csv/cell_number.hpp"

#include <string>

#include "store/formats/json/json_number.hpp"

namespace jertl::store {
namespace {

constexpr std::string_view kMinusSign = "\u2212";

class NumberScanner {
 public:
  NumberScanner(std::string_view cell, char mark) : rest_(cell), mark_(mark) {}

  std::optional<CellNumber> scan() {
    if (!take("-", "-")) take(kMinusSign, "-");
    if (!whole_part() || !fraction() || !exponent() || !rest_.empty()) return std::nullopt;
    if (number_.is_float) {
      const std::optional<double> floating = read_float(json_);
      if (!floating) return std::nullopt;
      number_.floating = *floating;
    } else {
      const std::optional<Wide> integer = read_integer(json_);
      if (!integer) return std::nullopt;
      number_.integer = *integer;
      number_.floating = static_cast<double>(*integer);
    }
    return number_;
  }

 private:
  bool whole_part() {
    if (take("0", "0")) return true;
    if (mark_ == '.' && rest_.starts_with('.')) return take("", "0");
    const std::size_t leading = digits();
    if (leading == 0 || leading > 3 || rest_.empty()) return leading != 0;
    for (const std::string_view between : {mark_ == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'", "’"}) {
      while (take(between, "")) {
        if (digits() != 3) return false;
        number_.is_grouped = true;
      }
      if (number_.is_grouped) break;
    }
    return true;
  }

  bool fraction() {
    number_.is_float = number_.has_mark = take({&mark_, 1}, ".");
    return !number_.has_mark || digits() != 0;
  }

  bool exponent() {
    if (!take("e", "e") && !take("E", "e")) return true;
    number_.is_float = true;
    if (!take("+", "")) take("-", "-");
    return digits() != 0;
  }

  std::size_t digits() {
    std::size_t count = 0;
    while (count < rest_.size() && rest_[count] >= '0' && rest_[count] <= '9') json_ += rest_[count++];
    rest_.remove_prefix(count);
    return count;
  }

  bool take(std::string_view written, std::string_view in_json) {
    if (!rest_.starts_with(written)) return false;
    rest_.remove_prefix(written.size());
    json_ += in_json;
    return true;
  }

  std::string_view rest_;
  char mark_;
  std::string json_;
  CellNumber number_;
};

}  // namespace

std::optional<CellNumber> read_cell_number(std::string_view cell, char mark) {
  const bool has_sign = cell.starts_with('-') || cell.starts_with(kMinusSign);
  if (cell.empty() || (!has_sign && cell[0] != '.' && (cell[0] < '0' || cell[0] > '9'))) return std::nullopt;
  return NumberScanner(cell, mark).scan();
}

}  // namespace jertl::store
