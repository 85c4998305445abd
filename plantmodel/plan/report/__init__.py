"""A plan for its readers: on the terminal, as CSV files, as a workbook and as a page."""
