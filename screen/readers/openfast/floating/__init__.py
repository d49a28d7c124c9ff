"""A floating model: its hull from HydroDyn and ElastoDyn, and its lines from MoorDyn or MAP++."""
