"""What ``screen validate`` runs: the comparison of methods, and the replay of one sea."""
