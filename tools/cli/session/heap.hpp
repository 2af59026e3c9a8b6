#pragma once

namespace jertl::cli {

/// Asks for the heap to be backed by huge pages, which saves a third of the time of a short run. It is a choice for the
/// whole process, so the library leaves it to its host.
void prefer_huge_pages();

}  // namespace jertl::cli
