"""The benchmarks: `race` measures, and `report` turns the measurements into tables and a plot."""
