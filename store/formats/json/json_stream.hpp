// Reads a stream of JSON documents of any size, holding no more than the value in hand.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "store/base/budget.hpp"
#include "store/formats/json/json_number.hpp"
#include "store/formats/json/json_path.hpp"
#include "store/formats/text/text_input.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

// Each of these throws InputFault for bad JSON or a limit, after it has passed on all that came before the fault.
// What a callback throws goes through unchanged. The pool's depth limits the nesting of a document. No value is held
// between two callbacks, so a callback may release() the pool once it is done with its own. A large file is parsed
// ahead on a second thread, unless `threads` is 1; callbacks run on the caller's.

/// Passes each value at `path` in each document to `visit`, with the line on which it starts. Gives false if
/// no document has the path. An empty array at the end of it is no reason for that.
bool visit_json(TextInput& input, const JsonPath& path, Pool& pool, Budget& budget,
                const std::function<void(Value value, std::size_t line)>& visit, unsigned threads = 0,
                BigIntegers big_integers = BigIntegers::refuse);

/// Appends the JSON that takes the place of `value` to `out`, or nothing to drop it, together with its key.
using JsonEdit = std::function<void(Value value, std::size_t line, std::string& out)>;

/// Writes each document back, compact and on a line of its own, with the values at `path` edited. `write` gets the
/// text in pieces, and has been given all of it by the time that `input` waits for more.
void edit_json(TextInput& input, const JsonPath& path, Pool& pool, Budget& budget, const JsonEdit& edit,
               const std::function<void(std::string_view)>& write, unsigned threads = 0,
               BigIntegers big_integers = BigIntegers::refuse);

/// The one value in `text`, which stands on `line` of the file `name`.
Value parse_json(std::string_view text, const std::string& name, std::size_t line, Pool& pool, Budget& budget);

}  // namespace jertl::store
