"""The joint file, which describes one joint and the forces of another program."""
