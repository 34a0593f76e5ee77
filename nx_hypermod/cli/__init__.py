"""The nx-hypermod command."""
