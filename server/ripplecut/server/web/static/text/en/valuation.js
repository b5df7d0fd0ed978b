/** Drawing a valuation, or loading one from a file. */

export const valuation = {
  "draw.heading": "Draw what you like",
  "draw.help": "Drag across the picture: high where you really want it, low where you do not care.",
  "draw.pad": "Your drawing. Left and right choose a part; up and down say how much you like it.",
  "draw.top": "Love it",
  "draw.bar": "{piece}: {height} of {top}",
  "draw.keys": "With a keyboard: ← → choose a part and ↑ ↓ set its height, or type one digit for each part.",
  "draw.empty": "Draw something first: at least one part must be worth something to you.",
  "draw.use": "Join with this drawing",
  "draw.back": "Back",
  "draw.clear": "Clear",
  "draw.load": "Load a file",
  "draw.formats":
    "A file can be a spreadsheet (xlsx or CSV) with a header row, then a row for each equal part: its label, and a number for each person.",
  "draw.private": "Your drawing or file stays in this browser. Only the answers worked out from it are sent.",
  "draw.picture": "How much you like each part",
  "draw.fileHeading": "From {name}",
  "draw.whose": "Whose values are yours?",
  "draw.choose": "Choose…",
  "draw.chooseFirst": "Choose whose values are yours.",
  "draw.stretched":
    "The file covers {extent}. That is laid over the whole of {whole}: check that it looks right.",
  "draw.useFile": "Join with these values",

  "file.encoding": "This is not a text file in UTF-8. In a spreadsheet, save it as “CSV UTF-8”.",
  "file.tooLarge": "This file is too large for the page. Save only the table as CSV, or use ripplecut agent.",
  "file.notWorkbook":
    "This page cannot open that file: it is damaged, has a password, or is in another format. In your spreadsheet program, save it as .xlsx or “CSV UTF-8”.",
  "file.sheets": "The sheets {names} all hold numbers. Save the one you mean as “CSV UTF-8”, and load that.",
  "file.formula":
    "Line {line}, under {column}: the formula “{text}” has no result. Open the file in a spreadsheet program and save it again.",
  "file.toml": "This page does not read TOML. Write the same entries as JSON, or use ripplecut agent.",
  "file.layout":
    "No values were found. The file needs a header row, then a row for each equal part with a label and a column for each person.",
  "file.noHeader": "Line {line} must be a header that names every column.",
  "file.noColumn": "This looks like a file of segments, but it has no column {column}.",
  "file.repeated": "Line {line} names the column {column} twice.",
  "file.tooMany": "Line {line} has more cells than the header.",
  "file.missing": "Line {line} has nothing under {column}.",
  "file.notNumber": "Line {line}, under {column}: “{text}” is not a plain number.",
  "file.ambiguous":
    "Line {line}, under {column}: “{text}” can be read in two ways. Use one decimal mark throughout, and no thousands separators.",
  "file.negative": "Line {line} has a negative value.",
  "file.backward": "The segment on line {line} ends before it starts.",
  "file.overlap": "The segments on lines {first} and {second} overlap.",
  "file.uneven":
    "Line {line} (“{text}”) is not the next equal part. Rows must run in order, with no gaps or totals.",
  "file.rows": { one: "one row, {from}", other: "{count} rows, from {from} to {to}" },
  "file.json": "This is not valid JSON: {fault}",
  "file.noFamily": "Entry {number} needs a “family”, such as “gaussian”, beside its parameters.",
  "file.realUnits": "Entry {number} must give its positions as fractions of the whole, from 0 to 1.",
  "file.person": "{name}: {fault}",
  "valuation.family":
    "this page does not know the family “{family}”. It knows {known}; for others use ripplecut agent.",
  "valuation.parameter": "“{name}” is missing, or is not a value that this family takes.",
  "valuation.unknown": "“{name}” is not a parameter of this family.",
  "valuation.disorder": "the stretches must lie between 0 and 1, and must not overlap or run backward.",
  "valuation.negative": "a value is negative.",
  "valuation.worthless": "nothing is worth anything.",
};
