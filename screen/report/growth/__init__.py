"""What ``screen growth`` shows."""
