"""Tables, read alike from CSV and from workbooks."""

from toneout.center.tables.read import find_table, parse_table, read_table
from toneout.center.tables.table import Columns, Row, Table, heading_key

__all__ = ["Columns", "Row", "Table", "find_table", "heading_key", "parse_table", "read_table"]
