"""The `atheris` engine.

A worker starts one `server` for each source. The server loads and instruments the targets, and forks a
`harness` for each check, in which libFuzzer runs. A harness writes down every input before the target sees
it, and judges nothing: the worker puts the same cases to the target as it is, uninstrumented.
"""
