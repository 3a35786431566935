import { assignPoints } from "../algorithms/k-means/assign-points.js";
import { startingCentres } from "../algorithms/k-means/starting-centres.js";
import { fitLogistic } from "../algorithms/linear/logistic-solver.js";
import { boost, growBaggedTree } from "../algorithms/trees/grow-ensemble.js";
import { eigenOf } from "../numerics/eigen.js";

/** The work that a thread can be given. Each is a pure function of its input, so it does not matter which thread runs it. */
const JOBS = { startingCentres, assignPoints, growBaggedTree, boost, fitLogistic, eigenOf };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export function runJob<Name extends JobName>(name: Name, input: JobInput<Name>): JobResult<Name> {
  return (JOBS[name] as (input: JobInput<Name>) => JobResult<Name>)(input);
}
