import { APPLICATION } from "./workbook.js";
import type { ZipPart } from "./write-zip.js";
import { encodeXstring } from "./xml-text.js";

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
export const SPREADSHEET = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const OFFICE = "application/vnd.openxmlformats-officedocument";

export const SHEET_PART = "xl/worksheets/sheet1.xml";
export const STRINGS_PART = "xl/sharedStrings.xml";

/** Each style's place in `cellXfs` below. */
export const STYLES = { header: 1, date: 2, timestamp: 3, duration: 4 };

const STYLE_SHEET = `<styleSheet xmlns="${SPREADSHEET}">
<numFmts count="2">
<numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>
<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/>
</numFmts>
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="46" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

const CONTENT_TYPES = `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/docProps/app.xml" ContentType="${OFFICE}.extended-properties+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${OFFICE}.spreadsheetml.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${OFFICE}.spreadsheetml.styles+xml"/>
<Override PartName="/${SHEET_PART}" ContentType="${OFFICE}.spreadsheetml.worksheet+xml"/>
<Override PartName="/${STRINGS_PART}" ContentType="${OFFICE}.spreadsheetml.sharedStrings+xml"/>
</Types>`;

const PROPERTIES = `<Properties xmlns="${SCHEMAS}/officeDocument/2006/extended-properties">
<Application>${APPLICATION}</Application>
</Properties>`;

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(
    ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

/** Every part of a workbook of one sheet, but for that sheet and its strings. */
export function packageParts(sheetName: string): ZipPart[] {
  const sheet = `<sheet name="${encodeXstring(sheetName)}" sheetId="1" r:id="rId1"/>`;
  const parts = {
    "[Content_Types].xml": CONTENT_TYPES,
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml", "extended-properties": "docProps/app.xml" }),
    "docProps/app.xml": PROPERTIES,
    "xl/workbook.xml": `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${sheet}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({
      worksheet: "worksheets/sheet1.xml",
      styles: "styles.xml",
      sharedStrings: "sharedStrings.xml",
    }),
    "xl/styles.xml": STYLE_SHEET,
  };
  return Object.entries(parts).map(([name, xml]) => [name, [DECLARATION + xml]]);
}
