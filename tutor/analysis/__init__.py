"""What an iteration means: Jacobian, spectrum, rates and diagnosis."""
