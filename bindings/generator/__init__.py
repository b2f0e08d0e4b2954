"""Derives the declarations and the native wrappers of every binding from include/eliminant.h."""
