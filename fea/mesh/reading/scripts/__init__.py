"""Lets a Gmsh script draw and mesh, and do nothing else unless the user allows it."""
