"""The fast methods: pure functions from modes, loads and hot spots to damage."""
