import iconv from "iconv-lite";
import type { StandInFiles } from "../catalogue.js";
import { csv, Dice, daysAfter, monthFirst, padded, rounded, times } from "./tools.js";

const HEADER =
  "ORDERNUMBER,QUANTITYORDERED,PRICEEACH,ORDERLINENUMBER,SALES,ORDERDATE,STATUS,QTR_ID,MONTH_ID,YEAR_ID,PRODUCTLINE,MSRP," +
  "PRODUCTCODE,CUSTOMERNAME,PHONE,ADDRESSLINE1,ADDRESSLINE2,CITY,STATE,POSTALCODE,COUNTRY,TERRITORY,CONTACTLASTNAME," +
  "CONTACTFIRSTNAME,DEALSIZE";

const LINES = ["Classic Cars", "Vintage Cars", "Motorcycles", "Planes", "Trucks and Buses", "Ships", "Trains"];
const TROUBLES = ["Cancelled", "Resolved", "On Hold", "In Process", "Disputed"];
/** `NA` is North America, and most places have no state. */
const PLACES = [
  ["Denver", "CO", "USA", "NA"],
  ["Málaga", "", "Spain", "EMEA"],
  ["Orléans", "", "France", "EMEA"],
  ["Perth", "WA", "Australia", "APAC"],
  ["Leeds", "", "UK", "EMEA"],
  ["Malmö", "", "Sweden", "EMEA"],
  ["Sapporo", "Hokkaido", "Japan", "Japan"],
];

function dealSize(sales: number): string {
  if (sales < 3000) return "Small";
  return sales < 7000 ? "Medium" : "Large";
}

export function make(): StandInFiles {
  const dice = new Dice(3);
  const products = times(100, (i) => ({
    code: `S20_${padded(i, 4)}`,
    line: dice.pick(LINES, 1.7),
    listPrice: Math.round(dice.around(95, 0.35)),
  }));
  const customers = times(80, (i) => {
    const [city, state, country, territory] = dice.pick(PLACES, 1.8);
    const address = [
      `${i + 1} Sample Street`,
      dice.chance(0.15) ? `Floor ${dice.whole(2, 9)}` : "",
      city,
      state,
      dice.chance(0.04) ? "" : `P${padded(i, 4)}`,
    ];
    return [`Shop ${i + 1}, Ltd.`, `555-01${padded(i, 2)}`, ...address, country, territory, "Desk", "Orders"];
  });
  const rows = times(300, (order) => {
    const date = daysAfter("2003-01-06", Math.floor(order * 2.9));
    const customer = dice.pick(customers, 1.6);
    const status = dice.chance(0.1) ? dice.pick(TROUBLES) : "Shipped";
    const month = date.getUTCMonth() + 1;
    return times(dice.whole(1, month === 11 ? 30 : 16), (line) => {
      const { code, line: productLine, listPrice } = dice.pick(products);
      const quantity = dice.whole(20, 50);
      const price = rounded(listPrice * dice.between(0.8, 1.2));
      const sales = rounded(quantity * price);

      // As in the real file, the price that is written stops at 100.
      const sale = [20_000 + order, quantity, Math.min(price, 100), line + 1, sales, monthFirst(date), status];
      return [
        ...sale,
        Math.ceil(month / 3),
        month,
        date.getUTCFullYear(),
        productLine,
        listPrice,
        code,
        ...customer,
        dealSize(sales),
      ];
    });
  });
  return { "sales_data_sample.csv": iconv.encode(csv(HEADER, rows.flat(), "\r\n"), "cp850") };
}
