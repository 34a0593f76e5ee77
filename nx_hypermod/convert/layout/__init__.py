"""Working out what a table or a delimited file is.

`list_signs` and `matrix` raise doubts, `roles` and `files` list the likely readings, and `advice`
tries each of them on a sample before it is offered.
"""
