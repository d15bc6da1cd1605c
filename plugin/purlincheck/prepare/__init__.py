"""From the settings in force to the engine's records, noting the origin of each value."""
