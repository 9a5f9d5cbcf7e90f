"""Writes the small files, in formats that Quern cannot write, that the browser tests drop."""

import io
import subprocess
import zipfile
from pathlib import Path

import pandas as pd
import pyreadstat
import xlwt
from odf import opendocument, table, text

HERE = Path(__file__).parent
ROWS = [["item", "kg"], ["=1+1", -2.5], ["tea", 3.0]]
frame = pd.DataFrame(ROWS[1:], columns=ROWS[0])

frame.to_parquet(HERE / "zstd.parquet", compression="zstd", index=False)
with zipfile.ZipFile(HERE / "zipped.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("items.csv", frame.to_csv(index=False))

frame.to_feather(HERE / "items.feather")
frame.to_stata(HERE / "items.dta", write_index=False, version=118)
pyreadstat.write_sav(frame, HERE / "items.sav", column_labels=["What was bought", "Weight"])
# Only ReadStat's own program writes SAS's files.
subprocess.run(["readstat", "-f", HERE / "items.sav", HERE / "items.sas7bdat"], check=True)

with pd.ExcelWriter(HERE / "sheets.xlsx") as book:
    for kg, (month, item) in enumerate({"Jan": "tea", "Feb": "rice", "Mar": "salt"}.items(), 1):
        pd.DataFrame({"item": [item], "kg": [kg]}).to_excel(book, sheet_name=month, index=False)

old, sheet = xlwt.Workbook(), table.Table(name="Items")
old_sheet = old.add_sheet("Items")
for down, row in enumerate(ROWS):
    line = table.TableRow(parent=sheet)
    for across, value in enumerate(row):
        old_sheet.write(down, across, value)
        kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
        text.P(parent=table.TableCell(parent=line, **kind), text=str(value))
old.save(HERE / "old.xls")
document = opendocument.OpenDocumentSpreadsheet()
document.spreadsheet.addElement(sheet)
document.save(HERE / "open.ods")

# A column's data is said to start before the file does, at which the Parquet crate panics.
sound = io.BytesIO()
frame[["kg"]].to_parquet(sound, compression=None, index=False, use_dictionary=False)
offset = b"\x26\x08"
assert offset in sound.getvalue()
(HERE / "panics.parquet").write_bytes(sound.getvalue().replace(offset, b"\x26\x07"))
