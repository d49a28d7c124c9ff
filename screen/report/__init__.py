"""Tables, figures, pages and files. No physics.

Nothing is imported here: Jinja2 and matplotlib load only with the modules that make a page.
"""
