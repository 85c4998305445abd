"""Reads planners' own layouts and words into the format's tables. No later step knows of them.

`arranging` makes each sheet a part of a table, in long form. Once their cells are typed, `joining` makes the
parts into tables. `words` holds the vocabulary.
"""
