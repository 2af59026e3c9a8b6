// A language server for rules files.
#pragma once

#include <iosfwd>

namespace jertl::lsp {

/// Answers an editor until it says `exit` or the input ends. Gives whether it had asked for a shutdown by then.
/// A message that makes no sense is answered with an error; only broken framing throws, as InputError.
bool serve(std::istream& in, std::ostream& out);

}  // namespace jertl::lsp
