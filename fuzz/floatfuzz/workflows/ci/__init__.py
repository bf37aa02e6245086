"""What a CI job needs beside the run: its set-up, its outputs, and comparing and exporting findings."""
