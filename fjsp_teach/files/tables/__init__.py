"""The table reader, for CSV files and workbooks. Start at shops.py."""
