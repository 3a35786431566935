const OTHER_SHAPES: readonly [RegExp, string][] = [
  [/^\d\d?-[a-z]{3}-\d\d$/i, "d-MMM-yy"],
  [/^\d\d?-[a-z]{3}-\d{4}$/i, "d-MMM-yyyy"],
  [/^\d\d? [a-z]{3} \d{4}$/i, "d MMM yyyy"],
  [/^\d\d? ([a-z]{4,9}|may) \d{4}$/i, "d MMMM yyyy"],
  [/^[a-z]{3} \d\d?, \d{4}$/i, "MMM d, yyyy"],
  [/^([a-z]{4,9}|may) \d\d?, \d{4}$/i, "MMMM d, yyyy"],
  [/^(19|20)\d\d(0\d|1[0-2])[0-3]\d$/, "yyyyMMdd"],
];

/** The usual patterns that a date or time like this one fits: none, one, or day-first and month-first. */
export function suggestPatterns(text: string): string[] {
  const match = /^(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:([ T])\d{1,2}:\d\d(:\d\d)?(\.\d{1,9})?( [AP]M)?)?$/i.exec(
    text,
  );
  if (!match) return OTHER_SHAPES.flatMap(([shape, pattern]) => (shape.test(text) ? pattern : []));
  const [, first, separator, second, third, beforeTime, seconds, fraction, halfDay] = match;

  let time = "";
  if (beforeTime) {
    time = beforeTime === " " ? " " : "'T'";
    time += halfDay ? "h:mm" : "H:mm";
    if (seconds) time += ":ss";
    if (fraction) time += ".".padEnd(fraction.length, "S");
    if (halfDay) time += " a";
  }
  const year = third.length === 2 ? "yy" : "yyyy";
  const orders =
    first.length === 4
      ? [{ letters: ["yyyy", "M", "d"], month: second, day: third }]
      : [
          { letters: ["d", "M", year], month: second, day: first },
          { letters: ["M", "d", year], month: first, day: second },
        ];
  return orders
    .filter(({ month, day }) => Number(month) >= 1 && Number(month) <= 12 && Number(day) >= 1 && Number(day) <= 31)
    .map(({ letters }) => letters.join(separator) + time);
}
