"""Solves the stiffness equations by static condensation, nested: the multifrontal method (Duff and Reid 1983)."""
