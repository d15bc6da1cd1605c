"""IFC bodies as boxes, prisms and meshes. Nothing here knows what a purlin is."""
