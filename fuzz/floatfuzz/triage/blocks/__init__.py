"""Triage of block conversions: `sorting` fills the buckets, `causes` joins them, `describe` words them."""
