"""A file as text: reading YAML, overrides, messages that name a line, and writing back."""
