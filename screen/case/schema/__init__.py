"""The keys of a case file, one block a module, with their defaults and plausible ranges."""
