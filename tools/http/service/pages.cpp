#include "tools/http/service/pages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tools/http/web/access.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::http {

Pages::Pages(std::size_t max_bytes) : max_bytes_(max_bytes), run_(random_token().substr(0, 8)) {}

std::string Pages::page(const Session& session, std::uint64_t commit, const std::string& kind,
                        const std::optional<std::string>& after, std::size_t limit) {
  const std::string present_name = fmt::format("{}-{}", run_, commit);
  std::string name = present_name;
  std::size_t begin = 0;
  if (after) {
    const std::size_t dot = after->find('.');
    const auto offset = dot == std::string::npos ? std::nullopt : whole_number(after->substr(dot + 1));
    if (!offset) throw Refusal(400, R"(`after` takes the "next" of an earlier page)");
    name = after->substr(0, dot);
    begin = *offset;
  }
  std::shared_ptr<const Listing> listing = recall(name, kind);
  if (!listing) {
    if (name != present_name) throw Refusal(410, "the facts have changed since this cursor; begin at the first page");
    listing = std::make_shared<const Listing>(session, kind, max_bytes_);
    if (listing->size() > limit) keep({name, kind, listing});
  }
  begin = std::min(begin, listing->size());
  const std::size_t end = std::min(begin + limit, listing->size());
  std::string text = R"({"facts":[)";
  for (std::size_t at = begin; at < end; ++at) text.append(at > begin ? "," : "").append((*listing)[at]);
  text += end < listing->size() ? fmt::format(R"(],"next":"{}.{}"}})", name, end) : R"(],"next":null})";
  return text;
}

std::shared_ptr<const Listing> Pages::recall(const std::string& name, const std::string& kind) {
  const std::lock_guard lock(mutex_);
  const auto found =
      std::ranges::find_if(kept_, [&](const Kept& kept) { return kept.name == name && kept.kind == kind; });
  if (found == kept_.end()) return nullptr;
  std::rotate(kept_.begin(), found, found + 1);
  return kept_.front().listing;
}

void Pages::keep(Kept kept) {
  constexpr std::size_t kMostListings = 16;
  const std::lock_guard lock(mutex_);
  kept_.push_front(std::move(kept));
  std::size_t count = 0;
  for (std::size_t bytes = 0; count < std::min(kept_.size(), kMostListings); ++count) {
    bytes += kept_[count].listing->bytes();
    if (bytes > max_bytes_) break;
  }
  kept_.resize(count);
}

}  // namespace jertl::http
