"""Every sentence of every page, apart from the logic, so that they can be read as one text.

A `Sentence` has named gaps, such as {node}. The page that uses it fills them with names or
formulas.
"""
