"""Plant tables: reading, checking and saving.

sources -> layout -> cells -> names -> overrides and terms -> checks, in the order of `reading.read_tables`.
"""
