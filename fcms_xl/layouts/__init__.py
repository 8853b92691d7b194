"""One way to price a layout with its floor: for today, for the user's own layouts, and for the search's candidates."""
