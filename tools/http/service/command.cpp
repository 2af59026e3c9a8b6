// jertl http: reads the options, loads the rules and the facts, and serves.
#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <limits>

#include "engine/bridge/warning_mode.hpp"
#include "jertl/json.hpp"
#include "store/base/budget.hpp"
#include "store/base/platform/platform.hpp"
#include "tools/cli/http.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/transaction.hpp"
#include "tools/http/service/rule_files.hpp"
#include "tools/http/service/service.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::cli {
namespace {

http::Address listening_address(const Arguments& arguments) {
  const std::string text = arguments.value(kListen).value_or("127.0.0.1:8181");
  const std::size_t colon = text.rfind(':');
  const auto port = colon == std::string::npos ? std::nullopt : http::whole_number(text.substr(colon + 1));
  if (!port || colon == 0 || *port > std::numeric_limits<std::uint16_t>::max())
    throw console::wrong_value(kListen, text, "HOST:PORT, such as 127.0.0.1:8181 or [::1]:8181");
  const bool is_bracketed = text.front() == '[' && text[colon - 1] == ']';
  return http::resolve(is_bracketed ? text.substr(1, colon - 2) : text.substr(0, colon),
                       static_cast<std::uint16_t>(*port));
}

/// No message quotes it.
std::optional<std::string> bearer_token(const Arguments& arguments) {
  const std::optional<std::string> file = arguments.value(kTokenFile);
  const char* variable = std::getenv("JERTL_TOKEN");
  if (!file && variable == nullptr) return std::nullopt;
  std::string token = file ? read_text(*file) : variable;
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  if (token.empty() || std::ranges::any_of(token, [](unsigned char byte) { return byte <= ' ' || byte > '~'; })) {
    throw UsageError(fmt::format("the token in {} must be one word of ASCII", file.value_or("JERTL_TOKEN")),
                     "`openssl rand -hex 32` makes one");
  }
  return token;
}

http::ClientLimits client_limits(const Arguments& arguments) {
  http::ClientLimits limits;
  limits.max_body = size_option(arguments, kMaxBody).value_or(limits.max_body);
  limits.max_backlog = size_option(arguments, kMaxBacklog).value_or(limits.max_backlog);
  limits.max_connections = arguments.count(kMaxConnections, 1).value_or(limits.max_connections);
  limits.timeout = seconds_option(arguments, kClientTimeout).value_or(limits.timeout);
  return limits;
}

http::ServiceSettings service_settings(const Arguments& arguments) {
  constexpr std::chrono::seconds kUsualTimeout{10};
  http::ServiceSettings settings{
      .options = engine_options(arguments), .token = bearer_token(arguments), .read_only = arguments.has(kReadOnly)};
  Options& options = settings.options;
  settings.forks = options.threads != 0 ? options.threads : store::platform::usable_cores();
  options.threads = 1;
  // Else what a decision is told would depend on which fork it met.
  if (options.warnings == WarningMode::once) options.warnings = WarningMode::each;
  options.limits.timeout = options.limits.timeout.value_or(kUsualTimeout);
  options.limits.max_memory =
      options.limits.max_memory.value_or(store::Budget::default_max_memory() / 2 / settings.forks);
  return settings;
}

Rules compile_served_rules(Invocation& invocation, http::RuleFiles& files) {
  Rules rules = files.compile();
  engine::refuse_warnings<RulesError>(engine_options(invocation.arguments), rules.warnings());
  invocation.console.report(rules.warnings());
  return rules;
}

/// Only the changes' lane calls this, so no other thread is using the console.
bool reload_rules(Invocation& invocation, http::RuleFiles& files, http::Primary& primary) {
  console::Console& console = invocation.console;
  try {
    primary.reload(compile_served_rules(invocation, files));
    console.err() << "reloaded the rules: " << primary.fingerprint() << std::endl;
    return true;
  } catch (const Error& error) {
    console.report(error.diagnostics());
    console.err() << "the old rules go on serving: " << primary.fingerprint() << std::endl;
    return false;
  }
}

void reopen_log(console::Console& console, http::DecisionLog& log) {
  try {
    log.reopen();
  } catch (const http::Refusal& failure) {
    console.warn(failure.what(), "decisions go on to the file that was open");
  }
}

}  // namespace

Exit run_http(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  console::Console& console = invocation.console;
  const std::string rules_file = arguments.take("RULES");
  if (rules_file == "-") throw UsageError("RULES must be a file, so that it can be read again");
  const Inputs inputs = take_inputs(arguments);
  http::ServiceSettings settings = service_settings(arguments);
  settings.warn = [&console](const std::vector<Diagnostic>& warnings) { console.report(warnings); };
  const http::Address address = listening_address(arguments);
  if (!address.is_loopback && !settings.token) {
    throw UsageError(fmt::format("{} is not a loopback address, so the server needs a token", address.host),
                     "put one in JERTL_TOKEN, or in a file that --token-file names");
  }
  std::signal(SIGHUP, SIG_IGN);
  http::RuleFiles files(rules_file, rules_options(arguments));
  const Rules rules = compile_served_rules(invocation, files);
  http::Server server(address, client_limits(arguments));
  std::optional<http::DecisionLog> log;
  if (const auto path = arguments.value(kLog)) settings.log = &log.emplace(*path);

  Options options = engine_options(arguments);
  options.limits.timeout.reset();
  const std::optional<std::string> store = arguments.value(kDb);
  invocation.session =
      store ? std::make_shared<Session>(rules, *store, options) : std::make_shared<Session>(rules, options);
  for (const std::string& line : stage_inputs(invocation, inputs, Staging::add)) console.err() << line << std::endl;
  commit(invocation, MoreFacts::may_come);
  invocation.session->on_progress({});

  http::Service service(server, *invocation.session, std::move(settings));
  const auto reload = [&] {
    service.reload([&](http::Primary& primary) {
      if (log) reopen_log(console, *log);
      return reload_rules(invocation, files, primary);
    });
  };
  const auto watch = [&] {
    if (arguments.has(kWatch) && files.has_settled_change()) reload();
  };
  const auto announce = [&] { console.err() << "listening on " << server.url() << std::endl; };
  server.run(service, service.threads(), {.ready = announce, .hangup = reload, .tick = watch});
  return Exit::done;
}

}  // namespace jertl::cli
