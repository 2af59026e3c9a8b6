// Every command's session is made here.
#include "tools/cli/session/opening.hpp"

#include "engine/bridge/warning_mode.hpp"
#include "jertl/json.hpp"
#include "store/base/platform/platform.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {

Rules load_rules(Invocation& invocation, const std::string& file) {
  store::platform::prefer_huge_pages();
  const RulesOptions options = rules_options(invocation.arguments);
  Rules rules = file == "-" ? Rules::parse(read_text(file), "<stdin>", options) : Rules::load(file, options);
  engine::refuse_warnings<RulesError>(engine_options(invocation.arguments), rules.warnings());
  invocation.console.report(rules.warnings());
  return rules;
}

Session& open_session(Invocation& invocation, const std::optional<Rules>& rules) {
  store::platform::prefer_huge_pages();
  const Arguments& arguments = invocation.arguments;
  const Options options = engine_options(arguments);
  const auto sources = open_attached(arguments);
  if (!rules) {
    invocation.session =
        std::make_shared<Session>(Session::open(arguments.required(kDb), options, rules_options(arguments)));
  } else if (const auto store = arguments.value(kDb)) {
    invocation.session = std::make_shared<Session>(*rules, *store, options);
  } else {
    invocation.session = std::make_shared<Session>(*rules, options);
  }
  for (const auto& [name, source] : sources) invocation.session->attach(name, source);
  return *invocation.session;
}

std::vector<OptionGroup> with_source_options(std::vector<Option> own) {
  own.insert(own.end(), {kDb, kRules, kCall});
  return {{"Options", std::move(own)}, table_options(), attach_options(), limit_options()};
}

Session& stage_source(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  if (arguments.has(kDb)) {
    arguments.exclude(kDb, kRules);
    arguments.exclude(kDb, kCall);
    arguments.finish();
    return open_session(invocation, std::nullopt);
  }
  if (!arguments.has(kRules) && !arguments.has_operand()) {
    throw UsageError("RULES or --db DIR is missing");
  }
  const std::string rules_file = arguments.has(kRules) ? arguments.required(kRules) : arguments.take("RULES");
  const Inputs inputs = take_inputs(arguments);
  Session& session = open_session(invocation, load_rules(invocation, rules_file));
  stage_inputs(invocation, inputs, Staging::add);
  return session;
}

Session& open_source(Invocation& invocation) {
  Session& session = stage_source(invocation);
  if (!invocation.arguments.has(kDb)) commit(invocation);
  return session;
}

}  // namespace jertl::cli
