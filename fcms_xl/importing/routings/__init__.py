"""From a table of routings, or from a log of bookings, to the rows of Routes."""
