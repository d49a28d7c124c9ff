"""What a sized design must satisfy. Each constraint names its own margins, which are met at zero and above."""
