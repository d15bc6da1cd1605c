"""From an IFC file to purlin lines."""
