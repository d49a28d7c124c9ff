"""A shell model of one tubular joint, from its dimensions to the hot-spot stress for each force of each member."""
