"""What users ask of a case, each as a function with a typed result."""
