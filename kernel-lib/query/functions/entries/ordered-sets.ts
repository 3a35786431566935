import { KindlabError, unsupported } from "../../../core/errors/kindlab-error.js";
import { type ArrayType, DOUBLE, INTEGER, STRING } from "../../../core/plan/data-type.js";
import { type Expression, literal } from "../../../core/plan/expression.js";
import { isNumeric } from "../../../core/plan/type-traits.js";
import { constantOf } from "../constant-value.js";
import type { Maker, Shorthand } from "../definition.js";
import { constant, parameter, takes } from "../parameters.js";
import { fullInterval } from "./intervals.js";
import { LAMBDA, variable } from "./lambdas.js";

// The aggregates that SQL's WITHIN GROUP orders. Their last two arguments are its key, and whether that descends.

const { any } = takes;
const direction = constant(takes.boolean);
const measure = parameter(
  "a number or an interval",
  (type) => type.kind === "double" || type.kind === "interval",
  DOUBLE,
  (type) => isNumeric(type) || type.kind === "string",
);

/** Beyond the depth of any lambda that a user writes. */
const DEPTH = 1000;

function percentile(kind: string, expand: Shorthand["expand"]): Shorthand {
  return {
    name: `percentile_${kind} within group`,
    role: "aggregate",
    parameters: [constant(takes.double), measure, direction],
    label: ([share, key, descends]) =>
      `percentile_${kind}(${share}) WITHIN GROUP (ORDER BY ${key}${descends === "true" ? " DESC" : ""})`,
    expand,
  };
}

function continuous([share, key, descends]: readonly Expression[], make: Maker): Expression {
  return make("percentile", key, constantOf(descends) ? literal(1 - Number(constantOf(share)), DOUBLE) : share);
}

function discrete([share, key, descends]: readonly Expression[], make: Maker): Expression {
  const given = Number(constantOf(share) ?? Number.NaN);
  if (!(given >= 0 && given <= 1)) {
    throw new KindlabError("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE", "The share of percentile_disc must be from 0 to 1.");
  }
  const place = make.cast(make("greatest", make("ceil", make("*", share, make("count", key))), 1), INTEGER);
  const found = make("try_element_at", make("sort_array", make("collect_list", key), !constantOf(descends)), place);
  return key.type.kind === "interval" ? make.cast(found, fullInterval(key)) : found;
}

/** The group's values in the order of their keys. Those that tie keep the order of their rows. */
function sortedValues(value: Expression, key: Expression, descends: boolean, make: Maker): Expression {
  const pairs = make("collect_list", make("named_struct", "key", key, "value", value));
  const pair = variable(DEPTH, { type: (pairs.type as ArrayType).elementType, nullable: false }, make.settings);
  const index = variable(DEPTH + 1, { type: INTEGER, nullable: false }, make.settings);
  const place = descends ? make("negative", index) : index;
  const ranked = make(
    "named_struct",
    "key",
    make("[]", pair, "key"),
    "place",
    place,
    "value",
    make("[]", pair, "value"),
  );
  const sorted = make("sort_array", make("transform", pairs, make(LAMBDA, ranked, pair, index)), !descends);
  return make("[]", sorted, "value");
}

const LISTAGG: Shorthand = {
  name: "listagg within group",
  role: "aggregate",
  aliases: ["string_agg within group"],
  parameters: [takes.bytes, any, any, any],
  optional: 1,
  label(args) {
    const [value, separator, key, descends] = args.length > 3 ? args : args.toSpliced(1, 0, "NULL");
    const order = descends === "true" ? "DESC NULLS LAST" : "ASC NULLS FIRST";
    return `listagg(${value}, ${separator}) WITHIN GROUP (ORDER BY ${key} ${order})`;
  },
  expand(args, make) {
    const [given, mark, key, descends] = args.length > 3 ? args : args.toSpliced(1, 0, literal(null, STRING));
    // The plain aggregate checks the value against the separator.
    const plain = make("listagg", given, mark);
    // Bytes are joined as their hex digits.
    const isBinary = plain.type.kind === "binary";
    const [value, separator] = isBinary ? plain.args.map((arg) => make("hex", arg)) : plain.args;
    const values = sortedValues(value, key, Boolean(constantOf(descends)), make);
    const joined = make("array_join", values, make("coalesce", separator, ""));
    return make("case", make(">", make("count", value), 0), isBinary ? make("unhex", joined) : joined);
  },
};

export const ORDERED_SETS: readonly Shorthand[] = [
  percentile("cont", continuous),
  percentile("disc", discrete),
  LISTAGG,
  {
    name: "mode within group",
    role: "aggregate",
    parameters: [takes.orderable, direction],
    label: ([key, descends]) => `mode() WITHIN GROUP (ORDER BY ${key}${descends === "true" ? "" : " DESC"})`,
    expand([key, descends], make) {
      if (constantOf(descends)) {
        throw unsupported("mode() in descending order", "Of values that tie, mode gives the least.");
      }
      return make("mode", key, true);
    },
  },
];
