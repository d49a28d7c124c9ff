"""What goes with a result: its conventions, its warnings, and the curves that a report draws."""
