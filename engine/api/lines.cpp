// Reads a text line by line, as it arrives.
#include <fmt/core.h>

#include <limits>

#include "engine/bridge/translate.hpp"
#include "jertl/json.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl {
namespace {

class LineSplitter {
 public:
  LineSplitter(const std::string& path, const Limits& limits)
      : input_(path), limits_(limits.max_memory.value_or(0), limits.timeout) {}

  /// The line lasts until the next call.
  std::optional<std::string_view> next() {
    // Assigning would keep the memory of a long line.
    std::string().swap(joined_);
    ++line_;
    while (true) {
      if (const std::size_t end = piece_.find('\n'); end != std::string_view::npos) {
        const std::string_view last_part = piece_.substr(0, end);
        piece_.remove_prefix(end + 1);
        return joined_.empty() ? last_part : std::string_view(joined_.append(last_part));
      }
      hold(piece_);
      piece_ = input_.read(unlimited_);
      if (piece_.empty()) return joined_.empty() ? std::nullopt : std::optional<std::string_view>(joined_);
    }
  }

 private:
  /// A writer may pause in mid-line for as long as it likes, so the clock runs only for a line longer than this.
  static constexpr std::size_t kLongLine = std::size_t{1} << 20;

  void hold(std::string_view part) {
    if (joined_.size() + part.size() > limits_.max_memory() / 2) {
      throw InputError({engine::make_diagnostic(
          true, fmt::format("this line is longer than half of --max-memory ({} bytes)", limits_.max_memory()),
          Location{input_.name(), line_, 1})});
    }
    if (joined_.size() < kLongLine) {
      limits_.restart();
    } else {
      limits_.check();
    }
    joined_.append(part);
  }

  store::TextInput input_;
  store::Budget limits_;
  store::Budget unlimited_{std::numeric_limits<std::size_t>::max() / 2};
  std::string_view piece_;  // what is left of the last read
  std::string joined_;      // a line that spans reads
  std::size_t line_ = 0;
};

/// Faults of the input become public errors; what the caller's function throws is left alone.
template <class Step>
auto while_reading(const Step& step) {
  try {
    return step();
  } catch (...) {
    engine::rethrow_as_public({}, engine::Activity::reading);
  }
}

}  // namespace

void read_lines(const std::filesystem::path& path, const std::function<bool(std::string_view line)>& visit,
                const Limits& limits) {
  LineSplitter lines = while_reading([&] { return LineSplitter(path.string(), limits); });
  while (const auto line = while_reading([&] { return lines.next(); })) {
    if (!visit(*line)) return;
  }
}

}  // namespace jertl
