"""Reading a scan with no expected values, by the structure of its printed tables."""
