// The facts of one kind as text, from which pages are cut.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/session.hpp"

namespace jertl::http {

/// Immutable, and independent of its session. The facts are JSON, in value order.
class Listing {
 public:
  Listing() = default;
  /// Throws jertl::Error, or Refusal if the text would be longer than `max_bytes`.
  Listing(const Session& session, const std::string& kind, std::size_t max_bytes);

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t bytes() const { return text_.size(); }
  std::string_view operator[](std::size_t at) const {
    return std::string_view(text_).substr(starts_[at], starts_[at + 1] - starts_[at] - 1);
  }

  friend bool operator==(const Listing&, const Listing&) = default;

 private:
  std::string text_;  // a line for each fact
  std::vector<std::size_t> starts_{0};
};

}  // namespace jertl::http
