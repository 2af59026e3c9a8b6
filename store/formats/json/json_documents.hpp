// Reads whole JSON documents into a pool, to be kept.
#pragma once

#include <cstddef>
#include <functional>
#include <unordered_map>
#include <vector>

#include "store/formats/json/json_number.hpp"
#include "store/formats/text/text_input.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {

/// The line of each element of the first document if it is an array, or of its arrays if it is an object.
using ElementLines = std::unordered_map<Value, std::vector<std::size_t>, ValueHash>;

struct DocumentOptions {
  std::size_t max_depth = 0;
  /// How many levels more a document may have, for what surrounds the values that it carries.
  std::size_t wrapping = 0;
  /// 0 is the cores at hand.
  unsigned threads = 1;
  /// Filled unless it is null.
  ElementLines* element_lines = nullptr;
  BigIntegers big_integers = BigIntegers::refuse;
};

/// Is given a document, and the line on which it starts.
using KeepDocument = std::function<void(Value document, std::size_t line)>;

/// Passes each document to `keep`. Throws InputFault.
void read_documents(TextInput& input, Pool& pool, Budget& budget, const DocumentOptions& options,
                    const KeepDocument& keep);

/// The one document in `text`, which stands on `line` of the file `name`. Throws InputFault.
Value read_document(std::string_view text, const std::string& name, std::size_t line, Pool& pool, Budget& budget,
                    const DocumentOptions& options);

}  // namespace jertl::store
