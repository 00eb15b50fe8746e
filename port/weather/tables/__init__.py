"""Tables with a header: delimited text and workbooks."""
