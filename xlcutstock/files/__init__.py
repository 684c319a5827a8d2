"""Files into grids of cells, and report sheets into workbooks."""
