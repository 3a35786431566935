import { invalidArgument, KindlabError } from "../../core/errors/kindlab-error.js";
import { host } from "../../host/index.js";
import { notify } from "../../runtime/display/notice.js";
import { BACKENDS, type BackendKind, type BackendName, type Started } from "./backends.js";
import { DEVICES } from "./device-names.js";
import { type Tf, tfjs } from "./tfjs.js";

/** A back end that works. */
export class Device {
  /** Such as "wasm" or "webgpu (software)". */
  readonly name: string;
  readonly isGpu: boolean;
  readonly tf: Tf = tfjs();
  readonly #key: string;

  constructor(name: string, { key, isGpu, detail }: Started) {
    this.name = detail ? `${name} (${detail})` : name;
    this.isGpu = isGpu;
    this.#key = key;
  }

  /** Makes it the back end of whatever tensors are made from now on. */
  select(): void {
    // One that has started is switched to at once.
    if (this.tf.getBackend() !== this.#key) void this.tf.setBackend(this.#key);
  }

  /** Runs synchronous work here, and leaves the user's own back end as it was. */
  use<Result>(work: () => Result): Result {
    const before = this.tf.getBackend();
    this.select();
    try {
      return work();
    } finally {
      if (before && before !== this.#key) void this.tf.setBackend(before);
    }
  }
}

/** A device, or why there is none. A `fault` is a package that is installed and does not work. */
export type Finding = Device | { readonly reason: string; readonly isFault: boolean };

const findings = new Map<BackendName, Promise<Finding>>();
const reported = new Set<BackendName>();
/** Starting one changes tfjs's current back end, so they start in turn. */
let starting: Promise<unknown> = Promise.resolve();

export function findDevice(name: BackendName): Promise<Finding> {
  if (!findings.has(name)) {
    starting = starting.then(() => start(name));
    findings.set(name, starting as Promise<Finding>);
  }
  return findings.get(name) as Promise<Finding>;
}

async function start(name: BackendName): Promise<Finding> {
  const { packages, start: begin }: BackendKind = BACKENDS[name];
  if (!packages.every(host.packages.find)) {
    const pinned = packages.map((it) => (it.startsWith("@tensorflow") ? `${it}@4.22.0` : it));
    return { reason: `is not installed. Add it with: npm install ${pinned.join(" ")}`, isFault: false };
  }
  const tf = tfjs();
  const before = tf.getBackend();
  try {
    const device = new Device(name, await begin());
    // An addon can load and still fail at its first operation, as tfjs-node does on Node 23 and later.
    const probe = device.use(() => tf.tidy(() => tf.sum(tf.cast(tf.matMul([[1, 2]], [[3], [4]]), "int32"))));
    const [answer] = await probe.data().finally(() => probe.dispose());
    if (answer !== 11) throw new Error("it gave a wrong answer");
    return device;
  } catch (error) {
    return {
      reason: `is installed, but did not start: ${String((error as Error).message).split("\n")[0]}`,
      isFault: true,
    };
  } finally {
    if (before) await tf.setBackend(before);
  }
}

export async function chooseDevice(choice: string, reportsFaults = true): Promise<Device> {
  if (!(DEVICES as readonly string[]).includes(choice))
    throw invalidArgument(`The device is one of ${DEVICES.join(", ")}, not '${choice}'.`);
  const [gpus, cpus]: BackendName[][] = [
    ["tfjs-node-gpu", "webgpu"],
    ["tfjs-node", "wasm"],
  ];
  const names = { auto: [...gpus, ...cpus], gpu: gpus, cpu: cpus }[choice] ?? [choice as BackendName];
  const reasons: string[] = [];
  for (const name of names) {
    const found = await findDevice(name);
    if (found instanceof Device && (name === choice || found.isGpu === gpus.includes(name))) return found;
    // tfjs-node-gpu without a GPU is tfjs-node, and the two cannot be loaded together.
    if (found instanceof Device && name === "tfjs-node-gpu" && choice === "auto")
      findings.set("tfjs-node", Promise.resolve(found));
    reasons.push(`${name} ${found instanceof Device ? `is there as ${found.name}` : found.reason}`);
    if (
      found instanceof Device ||
      !found.isFault ||
      !reportsFaults ||
      choice === "gpu" ||
      name === choice ||
      reported.has(name)
    )
      continue;
    reported.add(name);
    notify({ level: "hint", message: `${reasons.at(-1)}\nThe next device is used instead.` });
  }
  throw new KindlabError(
    "DEVICE_NOT_FOUND",
    `The device "${choice}" is not available.\n${reasons.join("\n")}\nWith device "auto", training uses the best that there is.`,
  );
}
