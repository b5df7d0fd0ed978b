"""A program that turns an xls or ods workbook on standard input into its sheets' values, pickled.

Calamine lays out a whole sheet in memory as it opens it, and a few bytes can declare billions of fields. It
then aborts, so it runs in a process of its own, with limits. The argument is the most fields to accept.
"""

import io
import pickle
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, SheetVisibleEnum

_BYTES, _CPU_SECONDS = 2**29, 15

if __name__ == "__main__":
    with suppress(ImportError, ValueError):  # Not every system has these limits.
        import resource

        for limit, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, _CPU_SECONDS),
            (resource.RLIMIT_AS, _BYTES),
        ):
            resource.setrlimit(limit, (most, most))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    visible = {each.name: each.visible == SheetVisibleEnum.Visible for each in book.sheets_metadata}
    sheets = {name: book.get_sheet_by_name(name) for name in visible}
    if sum((each.end[0] + 1) * (each.end[1] + 1) for each in sheets.values() if each.end) > int(sys.argv[1]):
        raise MemoryError
    pickle.dump(
        (visible, {name: each.to_python(skip_empty_area=False) for name, each in sheets.items()}),
        sys.stdout.buffer,
    )
