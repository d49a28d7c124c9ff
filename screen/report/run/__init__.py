"""What ``screen run`` shows."""
