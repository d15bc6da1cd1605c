"""Check every roof purlin of an IFC model."""
