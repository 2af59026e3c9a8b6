// Explanations on the console.
#pragma once

#include "engine/explain/forms/fact_text.hpp"
#include "engine/explain/forms/forms.hpp"
#include "tools/console/channel.hpp"

namespace jertl::cli {

namespace explain = engine::explain;

/// Writes to `out`, in colour where that is a terminal.
inline explain::Page page_on(console::Channel& out) {
  return {out, [&out](explain::Emphasis emphasis, std::string_view text) {
            switch (emphasis) {
              case explain::Emphasis::subject: out.paint(console::Style::bold, text); break;
              case explain::Emphasis::aside: out.paint(console::Style::dim, text); break;
              case explain::Emphasis::rule: out.paint(console::Style::cyan, text); break;
              case explain::Emphasis::difference: out.paint(console::Style::yellow, text); break;
            }
          }};
}

}  // namespace jertl::cli
