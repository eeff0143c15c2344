"""Many questions from one table: in parallel, with a results file that a later run resumes."""
