"""What a result sheet is, and the sheets that every design has."""
