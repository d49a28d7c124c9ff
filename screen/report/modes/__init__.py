"""What ``screen modes`` shows."""
