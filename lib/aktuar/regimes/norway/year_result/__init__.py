"""Each year's result as it was booked, and this year's by source, with its allocation."""
