"""What a job, a plan and its cost are, in exact arithmetic."""
