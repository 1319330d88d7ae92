"""The pure core: events, the board and the command language. No I/O and no clock."""
