"""What ``screen scatter`` shows."""
