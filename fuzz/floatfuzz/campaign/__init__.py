"""Campaigns: named sets of checks that are searched night after night, with a memory of earlier nights."""
