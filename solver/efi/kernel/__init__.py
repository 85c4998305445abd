"""What every kernel stands on. Nothing here knows of linear programs."""
