"""What-if cases: `definitions` reads them, `changes` applies one, `running` solves, `comparison` reports."""
