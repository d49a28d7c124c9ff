"""What ``screen size`` shows."""
