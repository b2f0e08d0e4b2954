"""Replays the Maple package against the real library, where there is no Maple.

This is an interpreter for the small part of Maple's language that the package and its tests use, written from Maple's
documentation. It finds faults of logic, of types at the boundary and of ownership. It cannot show that Maple agrees.
"""
