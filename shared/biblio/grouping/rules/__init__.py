"""The matcher's rules as data: the reasons, their weights, and the words of each language."""
