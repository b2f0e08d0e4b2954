"""Turns the declarations in operations/ into C functions, commands, and the examples that test them."""
