"""The validated description of a problem: schema, loading and short forms."""
