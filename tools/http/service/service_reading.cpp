// The routes that leave the facts as they are.
#include <fmt/core.h>

#include <utility>

#include "tools/http/service/service.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::http {
namespace {

std::string without_last_newline(std::string text) {
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

/// Compiling is not under the limit on time, so it has one on length.
std::string conditions_in(const Fields& body) {
  constexpr std::size_t kLongest = 16 << 10;
  std::string text = body.text("conditions");
  if (text.size() <= kLongest) return text;
  throw Refusal(413, fmt::format("the conditions are longer than {} bytes; large values belong in `set`", kLongest));
}

}  // namespace

// A decision that cannot be logged is not given.
std::string Service::decide(const Request& request, Replica& replica) {
  const Parameters parameters(request, {"show", "explain"});
  boost::json::value body = body_json(request, settings_.options);
  if (!body.is_object()) throw Refusal(400, R"(the body must be a bundle: {"KIND": [FACT, ...], ...})");
  const Question question{std::move(body.get_object()), parameters.all("show"), parameters.flag("explain")};
  const auto log = [&](std::string_view answer) {
    if (settings_.log != nullptr) settings_.log->write(replica.edition(), question, answer);
  };
  std::string answer;
  try {
    answer = replica.decide(question);
  } catch (...) {
    log(without_last_newline(failure_response().body));
    throw;
  }
  log(answer);
  return answer;
}

std::string Service::query(const Request& request, Replica& replica) {
  const Parameters none(request, {});
  return replica.use([&](Session& session) {
    const Fields body(request, {"conditions", "set"}, settings_.options);
    boost::json::array matches;
    for (boost::json::object& match : session.query(conditions_in(body), body.object("set")))
      matches.emplace_back(std::move(match));
    return R"({"matches":)" + json_text(std::move(matches)) + '}';
  });
}

std::string Service::why(const Request& request, Replica& replica) {
  const Parameters none(request, {});
  return replica.use([&](Session& session) {
    const Fields body(request, {"conditions", "set"}, settings_.options);
    return R"({"proofs":)" + proofs_json(session.why(conditions_in(body), body.object("set"))) + '}';
  });
}

std::string Service::why_not(const Request& request, Replica& replica) {
  const Parameters none(request, {});
  return replica.use([&](Session& session) {
    const Fields body(request, {"conditions", "rule", "set"}, settings_.options);
    if (body.has("conditions") && body.has("rule")) throw Refusal(400, "give `conditions` or `rule`, not both");
    const std::optional<Obstacle> obstacle = body.has("rule")
                                                 ? session.why_not_rule(body.text("rule"), body.object("set"))
                                                 : session.why_not(conditions_in(body), body.object("set"));
    return R"({"obstacle":)" + (obstacle ? without_last_newline(obstacle->to_json()) : "null") + '}';
  });
}

std::string Service::facts(const Request& request, Replica& replica) {
  constexpr std::size_t kUsualPage = 1000;
  constexpr std::size_t kLongestPage = 100'000;
  const Parameters parameters(request, {"limit", "after"});
  const std::string kind =
      percent_decoded(std::string_view(request.path).substr(std::string_view("/v1/facts/").size()));
  if (kind == "*") throw Refusal(400, "this route takes one kind");
  const std::size_t limit = parameters.number("limit", 1, kLongestPage).value_or(kUsualPage);
  return replica.use([&](Session& session) {
    return pages_.page(session, replica.edition().commit, kind, parameters.one("after"), limit);
  });
}

}  // namespace jertl::http
