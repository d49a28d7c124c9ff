"""The loads of the rotor on the turbine's node, and its answer to that node's motion."""
