"""The fatigue of one joint, from the forces of another program."""
