import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { expectRates, load, messageOf } from "./tables.js";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="0&quot;%&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>`;
const [PERCENT, PRINTED_PERCENT, DATE] = [1, 2, 3].map(
  (style) => (number) => `<c s="${style}"><v>${number}</v></c>`,
);
const formula = (stored) => `<c><f>1/2</f>${stored === undefined ? "" : `<v>${stored}</v>`}</c>`;
const error = (code) => `<c t="e"><v>${code}</v></c>`;

function cellOf(cell) {
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  return cell.startsWith("<c") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** A workbook as bare as the format allows: its cells have no references. A sheet without rows is a chart. */
function workbook(sheets, calculation = "") {
  const kind = ({ rows }) => (rows ? "worksheet" : "chartsheet");
  const each = (write) =>
    sheets.map((sheet, k) => write(sheet, k + 1, `${kind(sheet)}s/sheet${k + 1}.xml`)).join("");
  const relations = (inside) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${inside}</Relationships>`;
  const part = (name, type) =>
    `<Override PartName="/xl/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const files = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${part("workbook.xml", "sheet.main")}${part("styles.xml", "styles")}${each((sheet, _, file) => part(file, kind(sheet)))}</Types>`,
    "_rels/.rels": relations(
      `<Relationship Id="w" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/>`,
    ),
    "xl/styles.xml": STYLES,
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each(({ state = "visible" }, k) => `<sheet name="S${k}" sheetId="${k}" state="${state}" r:id="rId${k}"/>`)}</sheets>${calculation}</workbook>`,
    "xl/_rels/workbook.xml.rels": relations(
      each(
        (sheet, k, file) =>
          `<Relationship Id="rId${k}" Type="${RELATIONS}/${kind(sheet)}" Target="${file}"/>`,
      ),
    ),
  };
  each(({ rows, after = "" }, _, file) => {
    const data = rows?.map((row) => `<row>${row.map(cellOf).join("")}</row>`).join("");
    files[`xl/${file}`] = rows
      ? `<worksheet ${MAIN}><sheetData>${data}</sheetData>${after}</worksheet>`
      : `<chartsheet ${MAIN}/>`;
  });
  return zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])),
  );
}

const ROWS = [
  ["age", "survival", "mx"],
  [0, 0.5, 0],
  [1, 0.8, 2],
  [2, 0.25, 3],
  [3, 0, 4],
];
const withCell = (row, column, cell) => ROWS.with(row, ROWS[row].with(column, cell));
const inPercent = (format) =>
  ROWS.map((row, k) => row.with(1, k === 0 ? "survival (%)" : format(row[1])));
const ON_LOAD = '<calcPr fullCalcOnLoad="1"/>';

it.each(
  Object.entries({
    "cells without references": workbook([{ rows: ROWS }]),
    "a chart sheet": workbook([{}, { rows: ROWS }]),
    "calculated formulas, one of them 0": workbook([
      { rows: withCell(1, 1, formula(0.5)).with(4, [3, formula(0), 4]) },
    ]),
    "percent formats": workbook([{ rows: inPercent(PERCENT) }]),
    "a percent sign that is only printed": workbook([
      { rows: inPercent((share) => PRINTED_PERCENT(100 * share)) },
    ]),
    "an error in a column that is not read": workbook([
      { rows: ROWS.map((row, k) => [...row, k ? error("#DIV/0!") : "ex"]) },
    ]),
  }),
)("reads a workbook with %s", async (_, bytes) => {
  const { group, warnings } = await load(bytes);
  expectRates(group);
  expect(warnings).toBe("");
});

it("does not divide a percent format again when a number is above 1", async () => {
  const { group } = await load(workbook([{ rows: inPercent((share) => PERCENT(2 * share)) }]));
  expect(group.survival).toEqual([1, 1.6, 0.5]);
});

it("gives merged cells their one number", async () => {
  const rows = ROWS.map((row, k) => (k === 2 || k === 3 ? row.with(1, "<c/>") : row));
  const { group } = await load(
    workbook([{ rows, after: '<mergeCells><mergeCell ref="B2:B4"/></mergeCells>' }]),
  );
  expect(group.survival).toEqual([0.5, 0.5, 0.5]);
});

it("prefers the visible sheet to a hidden one with better headings, and says so", async () => {
  const bytes = workbook([
    { rows: withCell(1, 1, 0.9), state: "hidden" },
    { rows: ROWS.with(0, ["age", "S", "F"]) },
  ]);
  const { group, warnings } = await load(bytes);
  expectRates(group);
  expect(warnings).toMatch(/hidden "S1"/);
  expect((await load(bytes, { sheet: "S1" })).group.survival[0]).toBe(0.9);
});

it.each([
  [
    "formulas that were never calculated",
    withCell(2, 2, formula(0)),
    ON_LOAD,
    /sheet ".+", row 3, column "mx": .*never calculated/,
  ],
  [
    "a formula without a value",
    withCell(4, 1, formula()),
    "",
    /sheet ".+", row 5, column "survival": .*no stored value/,
  ],
  [
    "a whole row of such formulas",
    [...ROWS, [formula(), formula(), formula()]],
    "",
    /sheet ".+", row 6, column "age": .*no stored value/,
  ],
  [
    "an error at the last age",
    withCell(4, 1, error("#REF!")),
    "",
    /sheet ".+", row 5, column "survival": .*#REF!/,
  ],
  ["#N/A at the last age", withCell(4, 1, error("#N/A")), "", /the error #N\/A/],
  ["a date", withCell(2, 0, DATE(45000)), "", /sheet ".+", row 3, column "age": .*date/],
])("stops at %s", async (_, rows, calculation, message) => {
  expect(await messageOf(workbook([{ rows }], calculation))).toMatch(message);
});

it("warns of stored values that the workbook itself does not trust", async () => {
  expect(
    (await load(workbook([{ rows: withCell(1, 1, formula(0.5)) }], ON_LOAD))).warnings,
  ).toMatch(/out of date/);
});

it("refuses another kind of zip file", async () => {
  expect(await messageOf(zipSync({ "content.xml": strToU8("<a/>") }))).toMatch(
    /some other zip file/,
  );
});

it("speaks of rows, and never of lines", async () => {
  const { notes } = await load(workbook([{ rows: [...ROWS, ["from a survey"]] }]));
  expect(notes).toMatch(/header on row 1[^]*ignored as notes: row 6/);
  const matrix = [
    [0, 6],
    [0.5, 0],
  ];
  expect((await load(workbook([{ rows: matrix }]))).notes).toContain("a matrix from row 1");
  const repeated = workbook([{ rows: [...ROWS, ROWS[2]] }]);
  expect(await messageOf(repeated)).toMatch(/row 6.*repeated from row 3/);
});
