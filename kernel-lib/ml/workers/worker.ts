import { host } from "../../host/index.js";
import { type JobInput, type JobName, runJob } from "./jobs.js";

host.threads.serve<{ name: JobName; input: JobInput<JobName> }>(({ name, input }) => runJob(name, input));
