"""The time-domain solver: seas, loads and the stepping of the structure."""
