"""IFC in, IFC and BCF out. No design rules."""
