"""What each figure says, and how it differs from its entry."""
