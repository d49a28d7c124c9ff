"""Long work in pieces: on threads or on a cluster, with each finished piece kept on disk."""
