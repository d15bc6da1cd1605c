"""Methods for cold-formed Z, C and Sigma purlins."""
