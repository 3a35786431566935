import iconv from "iconv-lite";
import type { StandInFiles } from "../catalogue.js";
import { csv, Dice, dayFirst, daysAfter, padded, rounded, times } from "./tools.js";

const HEADER =
  "Row ID,Order ID,Order Date,Ship Date,Ship Mode,Customer ID,Customer Name,Segment,Country,City,State,Postal Code," +
  "Region,Product ID,Category,Sub-Category,Product Name,Sales,Quantity,Discount,Profit";

/** Each sub-category's usual price. */
const RANGE = {
  "Office Supplies": {
    Binders: 9,
    Paper: 8,
    Storage: 40,
    Art: 5,
    Appliances: 35,
    Labels: 5,
    Envelopes: 9,
    Fasteners: 3,
    Supplies: 9,
  },
  Furniture: { Furnishings: 15, Chairs: 130, Tables: 170, Bookcases: 120 },
  Technology: { Phones: 80, Accessories: 35, Machines: 250, Copiers: 500 },
};
const PLACES = [
  ["Sacramento", "California", 95814, "West"],
  ["Albany", "New York", 12207, "East"],
  ["Austin", "Texas", 78701, "Central"],
  ["Atlanta", "Georgia", 30303, "South"],
] as const;
/** Names with a comma, a quote and an accent, which need quoting and a code page. */
const MODELS = ["Standard", "Compact, Grey", '8 1/2" Wide', "Café Edition"];

export function make(): StandInFiles {
  const dice = new Dice(2);
  const kinds = Object.entries(RANGE).flatMap(([category, prices]) =>
    Object.entries(prices).map(([kind, price]) => ({ category, kind, price })),
  );
  const products = times(600, (i) => {
    const { category, kind, price } = dice.pick(kinds, 1.3);
    const id = `${category.slice(0, 3)}-${kind.slice(0, 2)}-${padded(i, 8)}`.toUpperCase();
    return {
      id,
      category,
      kind,
      name: `${kind} ${i}, ${dice.pick(MODELS)}`,
      price: dice.around(price, 0.6),
      margin: dice.between(0.15, 0.48),
    };
  });
  const lines = times(2500, (order) => {
    const ordered = daysAfter("2011-01-04", dice.whole(0, 1456));
    const customer = dice.whole(1, 400);
    const [city, state, postalCode, region] = dice.pick(PLACES, 1.3);
    const shared = [
      `US-${ordered.getUTCFullYear()}-${200_000 + order}`,
      dayFirst(ordered, "-"),
      dayFirst(daysAfter(ordered, dice.whole(0, 7)), "-"),
      dice.pick(["Standard Class", "Second Class", "First Class", "Same Day"], 2),
      `CU-${padded(customer, 5)}`,
      `Customer ${customer}`,
      ["Consumer", "Corporate", "Home Office"][customer % 3],
      "United States",
      city,
      state,
      postalCode,
      region,
    ];
    return times(dice.whole(1, 3), () => {
      const { id, category, kind, name, price, margin } = dice.pick(products);
      const quantity = dice.whole(1, 8);
      const discount = dice.pick([0, 0.2, 0.2, 0.4, 0.7], 2);
      return [
        ...shared,
        id,
        category,
        kind,
        name,
        rounded(price * quantity * (1 - discount), 3),
        quantity,
        discount,
        rounded(price * quantity * (margin - discount), 4),
      ];
    });
  });
  const rows = lines.flat().map((row, i) => [i + 1, ...row]);
  return { "Superstore.csv": iconv.encode(csv(HEADER, rows, "\r\n"), "windows-1252") };
}
