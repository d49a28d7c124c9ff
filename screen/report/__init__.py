"""Tables and files. No physics."""
