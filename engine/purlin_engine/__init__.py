"""Mechanics and design rules for purlins, in N, mm and radians. No IFC, files or printing."""
