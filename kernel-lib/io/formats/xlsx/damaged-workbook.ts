/** A fault in a workbook's own structure. Its message completes a sentence that starts with the file's name. */
export class DamagedWorkbook extends Error {
  constructor(reason = "is not an xlsx workbook, or is damaged. Save it again as .xlsx.") {
    super(reason);
  }
}
