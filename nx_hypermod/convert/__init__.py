"""From the user's forms and labels to arrays, and back. Each outside form has a module."""
