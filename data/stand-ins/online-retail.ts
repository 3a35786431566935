import type { StandInFiles } from "../catalogue.js";
import { type Cell, csv, Dice, daysAfter, monthFirst, rounded, times } from "./tools.js";

const HEADER = "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country";
const INVOICES = 6000;
const DAYS = 374;

const ABROAD = [
  "Germany",
  "France",
  "EIRE",
  "Spain",
  "Netherlands",
  "Belgium",
  "Switzerland",
  "Portugal",
  "Australia",
  "Norway",
];
const THINGS = ["CANDLE", "MUG", "LANTERN, SMALL", 'FRAME 7" WIDE', "TEA TOWEL ", "CAKE TIN", "GIFT BAG"];
const COLOURS = ["RED", "BLUE", "IVORY", "SPOTTED", "STRIPED"];
const CHARGES = [
  ["POST", "POSTAGE"],
  ["M", "Manual"],
  ["BANK CHARGES", "Bank Charges"],
];

export function make(): StandInFiles {
  const dice = new Dice(5);
  const products = times(500, (i) => ({
    code: `${30_000 + i}${i % 7 === 0 ? "A" : ""}`,
    name: `${dice.pick(COLOURS)} ${dice.pick(THINGS)} NO ${i}`,
    price: rounded(dice.around(2, 0.8)),
  }));
  const customers = times(1200, (i) => ({
    id: 50_000 + i,
    country: dice.chance(0.85) ? "United Kingdom" : dice.pick(ABROAD, 1.5),
    bulk: dice.around(5, 0.7),
    lastDay: dice.chance(0.3) ? dice.between(30, DAYS) : DAYS,
  }));

  const rows = times(INVOICES, (invoice) => {
    const day = (DAYS * invoice) / INVOICES;
    const date = monthFirst(daysAfter("2010-12-01", Math.floor(day) + (8 + 10 * (day % 1)) / 24));
    const customer = dice.pick(customers, 2.2);
    const isKnown = day <= customer.lastDay && !dice.chance(0.08);
    const isCancelled = dice.chance(0.06);
    const invoiceNo = (isCancelled ? "C" : "") + String(700_000 + invoice);
    const sign = isCancelled ? -1 : 1;
    const customerId = isKnown ? customer.id : "";
    const country = isKnown ? customer.country : "United Kingdom";
    const line = (code: string, name: string, quantity: number, price: number): Cell[] => [
      invoiceNo,
      code,
      name,
      sign * quantity,
      date,
      price,
      customerId,
      country,
    ];
    // Stock corrections have no description, and debts a negative price.
    if (!isKnown && dice.chance(0.1)) return [line(dice.pick(products).code, "", -dice.whole(1, 40), 0)];
    if (!isKnown && dice.chance(0.005)) return [line("B", "Adjust bad debt", 1, -rounded(dice.around(900, 0.5)))];
    const lines = times(dice.whole(1, isCancelled ? 3 : 24), () => {
      const { code, name, price } = dice.pick(products, 1.6);
      return line(code, name, Math.ceil(dice.around(customer.bulk, 0.7)), price);
    });
    const [code, charge] = dice.pick(CHARGES, 3);
    const hasDuplicate = dice.chance(0.1);
    if (hasDuplicate) lines.push(lines[0]);
    if (dice.chance(0.05)) lines.push(line(code, charge, 1, 18));
    return lines;
  });
  return { "online-retail-dataset.csv": csv(HEADER, rows.flat(), "\n") };
}
