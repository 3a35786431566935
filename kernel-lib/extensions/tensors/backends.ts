import { pathToFileURL } from "node:url";
import { host } from "../../host/index.js";
import { tfjs } from "./tfjs.js";

/** A back end that has started. */
export interface Started {
  /** Its name in tfjs's registry. */
  readonly key: string;
  readonly isGpu: boolean;
  /** What it is, if its name does not say all. */
  readonly detail?: string;
}

export interface BackendKind {
  /** The packages that it needs beyond a plain install. */
  readonly packages: readonly string[];
  start(): Promise<Started>;
}

const required = (name: string): unknown => host.packages.load(host.packages.find(name) as string);

function native(name: string): BackendKind {
  return {
    packages: [name],
    async start() {
      // TensorFlow's own log goes to stderr.
      process.env.TF_CPP_MIN_LOG_LEVEL ??= "2";
      required(name);
      const { isUsingGpuDevice } = tfjs().findBackend("tensorflow") as { isUsingGpuDevice?: boolean };
      const isGpu = Boolean(isUsingGpuDevice);
      return { key: "tensorflow", isGpu, detail: name.endsWith("gpu") && !isGpu ? "on the CPU" : undefined };
    },
  };
}

interface Dawn {
  readonly globals: object;
  create(flags: string[]): { requestAdapter(options: object): Promise<{ info: Record<string, unknown> } | null> };
}

async function startWebGpu(): Promise<Started> {
  const { create, globals } = (await import(pathToFileURL(host.packages.find("webgpu") as string).href)) as Dawn;
  const gpu = create([]);
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new Error("it found no adapter");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const isGpu =
    !isFallbackAdapter &&
    !/swiftshader|llvmpipe|lavapipe|software|basic render/i.test(`${architecture} ${description}`);

  // tfjs looks for a browser's globals as it loads. Other libraries would take them for a browser, so they go again.
  const scope = globalThis as Record<string, unknown>;
  const saved = ["window", "navigator"].map((name) => [name, Object.getOwnPropertyDescriptor(scope, name)] as const);
  Object.assign(scope, globals);
  Object.defineProperties(scope, {
    window: { value: scope, configurable: true },
    navigator: { value: { gpu, userAgent: "" }, configurable: true },
  });
  try {
    required("@tensorflow/tfjs-backend-webgpu");
    if (!(await tfjs().setBackend("webgpu"))) throw new Error("tfjs could not start on its adapter");
  } finally {
    for (const [name, descriptor] of saved) {
      if (descriptor) Object.defineProperty(scope, name, descriptor);
      else delete scope[name];
    }
  }
  // Dawn ends when this is collected.
  Object.assign(tfjs().backend(), { gpu });
  return { key: "webgpu", isGpu, detail: isGpu ? `${vendor} ${architecture}`.trim() : "software" };
}

async function startWasm(): Promise<Started> {
  const events = ["uncaughtException", "unhandledRejection"];
  const before = events.flatMap((event) => process.listeners(event as "exit"));
  host.packages.load("@tensorflow/tfjs-backend-wasm");
  await tfjs().setBackend("wasm");
  // Emscripten adds handlers that end the process on any stray error, a kernel included.
  for (const event of events)
    for (const added of process.listeners(event as "exit").filter((it) => !before.includes(it)))
      process.off(event, added);
  return { key: "wasm", isGpu: false };
}

/** In the order in which they are tried. */
export const BACKENDS = {
  "tfjs-node-gpu": native("@tensorflow/tfjs-node-gpu"),
  webgpu: { packages: ["webgpu", "@tensorflow/tfjs-backend-webgpu"], start: startWebGpu },
  "tfjs-node": native("@tensorflow/tfjs-node"),
  wasm: { packages: [], start: startWasm },
  javascript: { packages: [], start: async () => ({ key: "cpu", isGpu: false }) },
} satisfies Record<string, BackendKind>;

export type BackendName = keyof typeof BACKENDS;
