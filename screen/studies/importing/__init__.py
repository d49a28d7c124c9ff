"""A case from another program's model."""
