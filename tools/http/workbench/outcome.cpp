#include "tools/http/workbench/outcome.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <functional>
#include <utility>

#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

using Lines = boost::unordered_flat_set<std::string_view, std::hash<std::string_view>>;

Lines lines_of(const Listing& listing) {
  Lines lines(listing.size());
  for (std::size_t at = 0; at < listing.size(); ++at) lines.insert(listing[at]);
  return lines;
}

/// The page shows a space after each comma and colon of the JSON, so a user may type those too.
std::string without_shown_spaces(std::string_view text) {
  std::string compact;
  for (const char byte : text) {
    if (byte != ' ' || !(compact.ends_with(',') || compact.ends_with(':'))) compact += byte;
  }
  return compact;
}

}  // namespace

std::shared_ptr<const Listing> Outcome::list(const Session& session, const std::string& kind) const {
  return std::make_shared<const Listing>(session, kind, max_bytes_);
}

Outcome::Sheet Outcome::compare(std::shared_ptr<const Listing> now, std::shared_ptr<const Listing> before) {
  Sheet sheet{std::move(now), std::move(before)};
  const bool differs = sheet.before && *sheet.before != *sheet.now;
  const Lines present = differs ? lines_of(*sheet.now) : Lines();
  const Lines past = differs ? lines_of(*sheet.before) : Lines();
  for (const std::string_view fact : past) {
    if (!present.contains(fact)) sheet.rows.push_back({fact, "went"});
  }
  sheet.went = sheet.rows.size();
  for (const std::string_view fact : present) {
    if (!past.contains(fact)) sheet.rows.push_back({fact, "appeared"});
  }
  sheet.appeared = sheet.rows.size() - sheet.went;
  // This brings the old and the new value of one thing together.
  std::ranges::sort(sheet.rows, {}, &Row::fact);
  for (std::size_t at = 0; at < sheet.now->size(); ++at) {
    if (!differs || past.contains((*sheet.now)[at])) sheet.rows.push_back({(*sheet.now)[at], ""});
  }
  return sheet;
}

void Outcome::take(Session session, const std::vector<std::string>& concluded, bool first) {
  if (first) concluded_.clear();
  const auto nothing = first || !session_ ? nullptr : std::make_shared<const Listing>();
  std::map<std::string, Sheet> sheets;
  for (const std::string& kind : concluded) {
    const auto old = concluded_.find(kind);
    sheets[kind] = compare(list(session, kind), old != concluded_.end() ? old->second.now : nothing);
  }
  for (const auto& [kind, old] : concluded_) {
    if (!sheets.contains(kind) && old.now->size() > 0) sheets[kind] = compare(list(session, kind), old.now);
  }
  const auto is_marked = [](const auto& entry) { return entry.second.appeared + entry.second.went > 0; };
  if (std::ranges::none_of(sheets, is_marked)) {
    for (auto& entry : concluded_) {
      if (is_marked(entry)) sheets[entry.first] = std::move(entry.second);
    }
  }
  concluded_ = std::move(sheets);
  given_.clear();
  session_ = std::move(session);
}

const Session& Outcome::session() const {
  if (!session_) throw Refusal(409, "the rules have not run yet");
  return *session_;
}

boost::json::array Outcome::kinds() const {
  boost::json::array kinds;
  const auto add = [&](const std::string& name, bool is_concluded, const Sheet& sheet) {
    kinds.push_back({{"name", name},
                     {"count", session().count(name)},
                     {"concluded", is_concluded},
                     {"appeared", sheet.appeared},
                     {"went", sheet.went}});
  };
  for (const auto& [name, sheet] : concluded_) add(name, true, sheet);
  for (const std::string& name : session().kinds()) {
    if (!concluded_.contains(name)) add(name, false, {});
  }
  return kinds;
}

boost::json::object Outcome::page(const std::string& kind, std::string_view text, std::size_t offset,
                                  std::size_t limit) {
  if (!concluded_.contains(kind) && !given_.contains(kind)) given_.emplace(kind, compare(list(session(), kind), {}));
  const std::string compact = without_shown_spaces(text);
  boost::json::array rows;
  std::size_t total = 0;
  for (const Row& row : (concluded_.contains(kind) ? concluded_ : given_).at(kind).rows) {
    if (row.fact.find(text) == std::string_view::npos && row.fact.find(compact) == std::string_view::npos) continue;
    if (total++ >= offset && rows.size() < limit) rows.push_back({{"fact", row.fact}, {"mark", row.mark}});
  }
  return {{"total", total}, {"rows", std::move(rows)}};
}

}  // namespace jertl::http
