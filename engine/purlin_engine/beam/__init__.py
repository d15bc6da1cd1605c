"""The finite element beam: first order, second order and buckling."""
