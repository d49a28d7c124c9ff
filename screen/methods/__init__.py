"""The fast methods: design values in, damage out."""
