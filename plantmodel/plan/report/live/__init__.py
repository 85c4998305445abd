"""What the page's scripts work on: the plan as tables that can be filtered and added up."""
