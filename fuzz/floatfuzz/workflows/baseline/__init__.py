"""The baseline: the findings that a project knows of and lives with, and the checks that must run."""
