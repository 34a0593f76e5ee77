"""The evidence for a partition against chance, which the default method maximises."""
