"""What every report shares: the page, tables, charts, the viewer and safe files."""
