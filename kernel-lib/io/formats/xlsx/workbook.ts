import { host } from "../../../host/index.js";
import { startAsText } from "../../files/byte-arrays.js";
import { DamagedWorkbook } from "./damaged-workbook.js";
import { kindOfBuiltIn, kindOfFormat, type NumberKind } from "./number-formats.js";
import { ZipArchive } from "./read-zip.js";
import { attribute, isTrue, scanXml } from "./scan-xml.js";
import { decodeXstring } from "./xml-text.js";

/** How kindlab signs the workbooks that it writes. */
export const APPLICATION = "kindlab";
/** How Microsoft's older container starts, in hex. */
const COMPOUND_FILE = "d0cf11e0";

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  /** Where its cells are. A sheet that is one chart has none. */
  readonly part: string | undefined;
}

/** All that a workbook's sheets share. */
export interface Workbook {
  readonly archive: ZipArchive;
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly numberKinds: readonly NumberKind[];
  readonly isFrom1904: boolean;
  /** Whether its writer left the formulas for Excel to compute. */
  readonly needsComputing: boolean;
  /** Whether kindlab saved it last, so that an empty row or an empty text is data, and not layout. */
  readonly isOwn: boolean;
}

interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, which strict and transitional workbooks share. */
  readonly type: string;
  readonly part: string;
}

export async function openWorkbook(bytes: Uint8Array): Promise<Workbook> {
  if (startAsText(bytes, COMPOUND_FILE.length / 2, "hex") === COMPOUND_FILE) {
    throw new DamagedWorkbook("is an old .xls workbook, or is locked with a password. Save it as .xlsx, without one.");
  }
  const archive = new ZipArchive(bytes);
  const packageParts = await relationshipsOf(archive, "");
  const main = partOf(packageParts, "officeDocument") ?? "xl/workbook.xml";
  if (main.endsWith(".bin")) throw new DamagedWorkbook("is a binary .xlsb workbook. Save it as .xlsx.");
  const parts = await relationshipsOf(archive, main);

  const sheets: SheetEntry[] = [];
  let isFrom1904 = false;
  let needsComputing = false;
  await scanXml(archive.read(main), {
    open(name, attributes, parent) {
      if (name === "sheet" && parent === "sheets") sheets.push(sheetEntry(attributes, parts));
      if (name === "workbookPr" && parent === "workbook") isFrom1904 = isTrue(attribute(attributes, "date1904"));
      if (name === "calcPr") needsComputing = isTrue(attribute(attributes, "fullCalcOnLoad"));
    },
  });
  if (sheets.length === 0) throw new DamagedWorkbook();

  const ifPresent = (part: string | undefined): string | undefined => (part && archive.has(part) ? part : undefined);
  const strings = ifPresent(partOf(parts, "sharedStrings") ?? "xl/sharedStrings.xml");
  const styles = ifPresent(partOf(parts, "styles") ?? "xl/styles.xml");
  const properties = ifPresent(partOf(packageParts, "extended-properties"));
  return {
    archive,
    sheets,
    strings: strings ? await readStrings(archive, strings) : [],
    numberKinds: styles ? await readNumberKinds(archive, styles) : [],
    isFrom1904,
    needsComputing,
    isOwn: properties !== undefined && (await readApplication(archive, properties)) === APPLICATION,
  };
}

function partOf(relationships: readonly Relationship[], type: string): string | undefined {
  return relationships.find((it) => it.type === type)?.part;
}

async function relationshipsOf(archive: ZipArchive, source: string): Promise<Relationship[]> {
  const { posix } = host.paths;
  const folder = posix.dirname(source);
  const list = posix.join(folder, "_rels", `${posix.basename(source)}.rels`);
  const relationships: Relationship[] = [];
  if (!archive.has(list)) return relationships;
  await scanXml(archive.read(list), {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const target = (attribute(attributes, "Target") ?? "").replaceAll("\\", "/");
      relationships.push({
        id: attribute(attributes, "Id"),
        type: posix.basename(attribute(attributes, "Type") ?? ""),
        part: posix.join("/", target.startsWith("/") ? "" : folder, target).slice(1),
      });
    },
  });
  return relationships;
}

function sheetEntry(attributes: string, parts: readonly Relationship[]): SheetEntry {
  const id = attribute(attributes, "id");
  const relationship = parts.find((it) => it.id === id);
  return {
    name: decodeXstring(attribute(attributes, "name") ?? ""),
    isHidden: (attribute(attributes, "state") ?? "visible") !== "visible",
    part: relationship?.type === "worksheet" ? relationship.part : undefined,
  };
}

/** Whether an element holds a piece of a string. `rPh` holds how the string is pronounced. */
export function isStringRun(name: string, parent: string | undefined): boolean {
  return name === "t" && parent !== "rPh";
}

async function readStrings(archive: ZipArchive, part: string): Promise<string[]> {
  const strings: string[] = [];
  let runs = "";
  await scanXml(archive.read(part), {
    close(name, text, parent) {
      if (isStringRun(name, parent)) runs += decodeXstring(text);
      if (name !== "si") return;
      strings.push(runs);
      runs = "";
    },
  });
  return strings;
}

async function readNumberKinds(archive: ZipArchive, part: string): Promise<NumberKind[]> {
  const custom = new Map<number, NumberKind>();
  const formatIds: number[] = [];
  await scanXml(archive.read(part), {
    open(name, attributes, parent) {
      const id = Number(attribute(attributes, "numFmtId") ?? 0);
      if (name === "xf" && parent === "cellXfs") formatIds.push(id);
      if (name === "numFmt" && parent === "numFmts") {
        custom.set(id, kindOfFormat(attribute(attributes, "formatCode") ?? ""));
      }
    },
  });
  return formatIds.map((id) => custom.get(id) ?? kindOfBuiltIn(id));
}

async function readApplication(archive: ZipArchive, part: string): Promise<string | undefined> {
  let application: string | undefined;
  await scanXml(archive.read(part), {
    close(name, text) {
      if (name === "Application") application = text;
    },
  });
  return application;
}
