"""The JSON that the state file holds for sweeps and checkpoints.

A record lists its fields and holds no class name. `of` makes one from the object that it stores, and
`restored` gives that object back. Both match fields by name, unless the record says otherwise.
"""
