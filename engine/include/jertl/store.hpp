// Looking after a store: checking it, copying it, and carrying it through text.
//
// Each function sees one transaction of the store, never changes it, and is safe while other threads and processes use
// it. Each throws StoreError if a store cannot be opened, read or written, and RunError at a limit.
#pragma once

#include <filesystem>
#include <iosfwd>

#include "jertl/options.hpp"
#include "jertl/rules.hpp"

namespace jertl {

/// Reads all of the store. Throws StoreError, which says what is wrong, unless its checksums pass, its indexes agree
/// with its facts, and its derived facts are those that its rules derive afresh from the given ones.
void verify_store(const std::filesystem::path& store, const Options& options = {},
                  const RulesOptions& rules_options = {});

/// Checks the store's checksums and copies it to the folder `copy`, which must be missing or empty. The copy is a
/// store, and appears whole or not at all.
void backup_store(const std::filesystem::path& store, const std::filesystem::path& copy, const Options& options = {});

/// Writes all that the store holds as JSON Lines: facts, rules, recency and what has fired. It stops early if `out`
/// fails, which the caller must check.
void dump_store(const std::filesystem::path& store, std::ostream& out, const Options& options = {});

/// Makes a store in the folder `store`, which must be missing or empty, from the file that dump_store() wrote, or from
/// standard input for "-". Throws InputError for a dump that is cut short or has been changed, and then makes nothing.
void restore_store(const std::filesystem::path& store, const std::filesystem::path& dump, const Options& options = {});

}  // namespace jertl
