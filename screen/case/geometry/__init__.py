"""From the ``structure`` block, short forms included, to plain nodes and members."""
