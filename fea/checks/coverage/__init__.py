"""What each code asks of a girder, and how much of that the formulas check."""
