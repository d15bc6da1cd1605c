"""Cross-sections: outlines, properties, effective sections and catalogues."""
