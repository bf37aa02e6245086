"""Whether an answer is right, within the latitude that the standard and the profile give."""
