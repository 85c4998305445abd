"""Tables that teach: an example to start from, a note on each heading, and lists to choose names from."""
