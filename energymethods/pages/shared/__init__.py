"""What the pages of all analyses share: names, assumptions, tables and the final answer."""
