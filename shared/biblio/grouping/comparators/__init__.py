"""Each comparator looks at one side of two texts and says what it finds. None of them weighs anything."""
