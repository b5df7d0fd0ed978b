"""The options that settle what a valuation file leaves in doubt."""

from typing import Annotated

import typer

from ripplecut.client.files import DateOrder, DecimalMark

SheetOption = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook that has several.")
]
EncodingOption = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="The file's code page, such as cp1250.")
]
DecimalOption = Annotated[DecimalMark | None, typer.Option("--decimal", help="The file's decimal mark.")]
DateOrderOption = Annotated[
    DateOrder | None, typer.Option("--date-order", help="The order of day, month and year in 01/02/2027.")
]
