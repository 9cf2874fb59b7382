"""Building and grading the assignments. Keep `assignments/` and `marking/` from students."""
