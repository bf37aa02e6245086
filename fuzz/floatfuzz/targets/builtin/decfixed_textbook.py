"""decfixed as it is widely published, held to the same contract, which it breaks in three ways."""

from floatfuzz.backends.decfixed import TextbookFixed
from floatfuzz.targets.builtin.decfixed import target_for

target = target_for("decfixed-textbook", TextbookFixed, ("decfixed64.2", "any-decfixed"))
