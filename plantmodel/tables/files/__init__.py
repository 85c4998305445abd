"""Between files and typed tables. Reading goes sources -> layout -> cells."""
