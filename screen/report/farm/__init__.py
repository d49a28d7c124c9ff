"""What ``screen farm`` shows."""
