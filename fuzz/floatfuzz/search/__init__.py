"""Spending a budget on checks: shards, the workers that run them, and the tallies that come back."""
