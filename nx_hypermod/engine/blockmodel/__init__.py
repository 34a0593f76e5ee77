"""A blockmodel's likelihood, in the forms that the searches optimise."""
