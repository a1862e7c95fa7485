"""What is counted: the survey, transitions, spells and indicators."""
