"""The drawings of the report, as SVG. Their looks are in report.css, by class."""
