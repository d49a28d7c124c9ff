"""What ``screen joint`` shows."""
