// The three ways of reading a stream of JSON, each giving the documents a line each.
#pragma once

#include "store/formats/json/json_documents.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::store::testing {

/// The values at `path`, one at a time, with their keys sorted.
inline std::string streamed(TextInput& input, const std::string& path = ".") {
  Pool pool(Pool::Mode::plain);
  Budget budget;
  std::string out;
  visit_json(input, parse_json_path(path), pool, budget, [&](Value value, std::size_t line) {
    append_canonical_json(out.append(std::to_string(line)).append(" "), pool, value);
    out += '\n';
    pool.release();
  });
  return out;
}

/// The same for whole documents, all kept in one pool.
inline std::string loaded(TextInput& input, unsigned threads = 1) {
  Pool pool;
  Budget budget;
  std::string out;
  read_documents(input, pool, budget, {pool.max_depth(), 0, threads}, [&](Value value, std::size_t line) {
    append_canonical_json(out.append(std::to_string(line)).append(" "), pool, value);
    out += '\n';
  });
  return out;
}

/// The documents written back, with `replacement` for each value at `path`.
inline std::string edited(TextInput& input, const std::string& path, const std::string& replacement) {
  Pool pool(Pool::Mode::plain);
  Budget budget;
  std::string out;
  edit_json(
      input, parse_json_path(path), pool, budget, [&](Value, std::size_t, std::string& text) { text += replacement; },
      [&](std::string_view text) { out += text; });
  return out;
}

}  // namespace jertl::store::testing
