"""What a plan does, and what each thing is worth, as tables in the planner's terms."""
