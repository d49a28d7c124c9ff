"""The loads on a floating hull beyond those of Morison: the flow around its columns, and its moorings."""
