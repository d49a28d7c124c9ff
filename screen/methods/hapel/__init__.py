"""Hapel's deterministic method: Miner's sum over classes of wave height, each a regular wave."""
