"""Tables, figures, pages and files, in a folder for each command. No physics.

Nothing is imported here: Jinja2 and matplotlib load only with the modules that make a page.
"""
