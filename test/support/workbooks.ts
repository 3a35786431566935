import { strToU8, zipSync } from "fflate";

const TRANSITIONAL = {
  main: "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
  relationships: "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
};
export const STRICT = {
  main: "http://purl.oclc.org/ooxml/spreadsheetml/main",
  relationships: "http://purl.oclc.org/ooxml/officeDocument/relationships",
};

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** A cell is null, text, a number, `{ value, format }` with a format's code or number, or `{ xml }`. */
function cellXml(cell, formats) {
  if (cell === null) return "<c/>";
  if (typeof cell === "string") return `<c t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  return cell.xml ?? `<c s="${formats.push(cell.format) - 1}"><v>${cell.value}</v></c>`;
}

function stylesXml(formats, main) {
  const idOf = (format, i) => (typeof format === "number" ? format : 164 + i);
  const codes = formats.map((format, i) =>
    typeof format === "number" ? "" : `<numFmt numFmtId="${idOf(format, i)}" formatCode="${escaped(format)}"/>`,
  );
  const styles = formats.map((format, i) => `<xf numFmtId="${idOf(format, i)}"/>`);
  // Neither the named style nor the conditional one is any cell's.
  return `<styleSheet xmlns="${main}"><numFmts>${codes.join("")}</numFmts>
    <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs>
    <dxfs><dxf><numFmt numFmtId="165" formatCode="0.0"/></dxf></dxfs></styleSheet>`;
}

/**
 * The bytes of a workbook. A sheet is `{ name, state, rows, before, after }`, where a row is an array of cells or its
 * XML, and `before` and `after` stand around the rows. `edit` changes the text of each part.
 */
export function workbook(sheets, options = {}) {
  const { folder = "xl/", settings = "", strings = "", namespaces = TRANSITIONAL, edit = (xml) => xml } = options;
  const { main, relationships } = namespaces;
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${relationships}/${type}" Target="${target}"/>`;
  const formats = [0];
  const rowXml = (row) => (Array.isArray(row) ? `<row>${row.map((it) => cellXml(it, formats)).join("")}</row>` : row);

  const parts = {};
  const entries = [];
  const links = [link("a", "styles", "looks.xml"), link("b", "sharedStrings", `/${folder}texts.xml`)];
  for (const [i, { name = `Sheet${i + 1}`, state = "visible", rows, before = "", after = "" }] of sheets.entries()) {
    const data = `<sheetData>${rows.map(rowXml).join("")}</sheetData>`;
    parts[`${folder}sheets/${i}.xml`] = `<worksheet xmlns="${main}">${before}${data}${after}</worksheet>`;
    entries.push(`<sheet name="${name}" sheetId="${i + 1}" state="${state}" r:id="s${i}"/>`);
    links.push(link(`s${i}`, "worksheet", `sheets/${i}.xml`));
  }
  parts["_rels/.rels"] = `<Relationships>${link("a", "officeDocument", `${folder}book.xml`)}</Relationships>`;
  parts[`${folder}_rels/book.xml.rels`] = `<Relationships>${links.join("")}</Relationships>`;
  parts[`${folder}book.xml`] =
    `<workbook xmlns="${main}" xmlns:r="${relationships}">${settings}<sheets>${entries.join("")}</sheets></workbook>`;
  parts[`${folder}looks.xml`] = stylesXml(formats, main);
  parts[`${folder}texts.xml`] = `<sst xmlns="${main}">${strings}</sst>`;

  const bytesOf = (content) => (typeof content === "string" ? strToU8(content) : content);
  const files = Object.entries(parts).map(([name, xml]) => [name, bytesOf(edit(xml))]);
  return zipSync(Object.fromEntries(files), { level: options.level ?? 6 });
}
