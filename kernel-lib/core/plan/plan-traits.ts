import type { Plan } from "./plan.js";

/** A fact that holds for every node of a kind. */
export type PlanTrait =
  /** It gives each row of its child exactly once, though perhaps with other columns or in another order. */
  | "preservesRows"
  /** It gives some of its child's rows, unchanged. */
  | "selectsRows"
  /** It works on each row alone, and gives it at most once. So its first rows need only its child's first rows. */
  | "rowByRow"
  /** Spark runs it within each partition, with no shuffle. */
  | "preservesPartitions"
  /** Copies of a row, as a join makes them, are still copies above it: it does not merge, cut off or add to them. */
  | "preservesDuplicates"
  /** It could carry more of its inputs' columns with no change to its rows, so a filter or a sort above may name them. */
  | "passesColumns"
  /** Over a VALUES list, Spark computes it before any other optimisation (its rule ConvertToLocalRelation). */
  | "foldsIntoValues"
  /** It needs this machine's memory, files or JavaScript, so a cluster cannot run it. */
  | "clientOnly";

const PLAN_TRAITS = {
  local: ["clientOnly"],
  snapshot: ["clientOnly"],
  scan: ["clientOnly"],
  deferred: [],
  range: [],
  project: [
    "preservesRows",
    "rowByRow",
    "preservesPartitions",
    "preservesDuplicates",
    "passesColumns",
    "foldsIntoValues",
  ],
  filter: ["selectsRows", "rowByRow", "preservesPartitions", "preservesDuplicates", "passesColumns", "foldsIntoValues"],
  aggregate: [],
  window: ["preservesRows", "preservesDuplicates", "passesColumns"],
  join: ["preservesDuplicates", "passesColumns"],
  sort: ["preservesRows", "preservesDuplicates", "passesColumns"],
  limit: ["selectsRows", "passesColumns", "foldsIntoValues"],
  distinct: ["selectsRows", "passesColumns"],
  union: [],
  sample: ["selectsRows", "preservesPartitions", "preservesDuplicates", "passesColumns"],
  subquery: ["preservesRows", "preservesDuplicates", "passesColumns"],
  generate: ["preservesPartitions", "passesColumns"],
  repartition: ["preservesRows", "preservesDuplicates", "passesColumns"],
  mapBatches: [
    "preservesRows",
    "rowByRow",
    "preservesPartitions",
    "preservesDuplicates",
    "passesColumns",
    "clientOnly",
  ],
} as const satisfies Record<Plan["kind"], readonly PlanTrait[]>;

type KindWith<Trait extends PlanTrait> = {
  [Kind in Plan["kind"]]: Trait extends (typeof PLAN_TRAITS)[Kind][number] ? Kind : never;
}[Plan["kind"]];

/** The nodes that have a trait. A switch over these must cover each kind that the table gives it. */
export type PlanWith<Trait extends PlanTrait> = Extract<Plan, { kind: KindWith<Trait> }>;

export function hasTrait<Trait extends PlanTrait>(plan: Plan, trait: Trait): plan is PlanWith<Trait> {
  const traits: readonly PlanTrait[] = PLAN_TRAITS[plan.kind];
  return traits.includes(trait);
}
