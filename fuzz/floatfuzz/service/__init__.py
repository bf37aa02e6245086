"""`floatfuzz serve`: the schedules, a JSON API and the dashboard, over the campaigns' state."""
