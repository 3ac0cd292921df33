"""The formats of matrices and stacks of them."""
