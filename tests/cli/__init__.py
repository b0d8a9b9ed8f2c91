"""Black-box tests of the program, as a user meets it. SIDECAR names the program to test."""
