"""What the commands do, from end to end: run, replay, corpus, baseline, vectors, probe and CI outputs."""
