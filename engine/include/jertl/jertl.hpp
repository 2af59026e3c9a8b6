// jertl: a forward-chaining rule engine for JSON. This header brings in Boost.JSON and all of jertl::jertl.
#pragma once

#include <boost/json.hpp>

#include "jertl/changes.hpp"
#include "jertl/error.hpp"
#include "jertl/explanation.hpp"
#include "jertl/files.hpp"
#include "jertl/json.hpp"
#include "jertl/options.hpp"
#include "jertl/processors.hpp"
#include "jertl/results.hpp"
#include "jertl/rules.hpp"
#include "jertl/session.hpp"
#include "jertl/source.hpp"
#include "jertl/store.hpp"
#include "jertl/testing.hpp"
#include "jertl/version.hpp"
