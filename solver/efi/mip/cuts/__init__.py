"""Cutting planes: inequalities that every whole point meets, and the LP's optimum does not."""
