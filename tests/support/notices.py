def warned(result):
    """A result's warnings, as the count for each code."""
    return {notice.code: notice.count for notice in result.warnings}
