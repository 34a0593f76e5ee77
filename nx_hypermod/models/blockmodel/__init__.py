"""The blockmodels of Chodrow, Veldt and Benson (2021)."""
