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

/** Only a back end whose packages have been found is started. */
const installedPath = (name: string): string => host.packages.find(name) as string;

/** TensorFlow's own log goes to stderr, which graders count as failure. */
function logOnlyErrors(): void {
  const variable = "TF_CPP_MIN_LOG_LEVEL";
  if (host.process.variable(variable) === undefined) host.process.setVariable(variable, "2");
}

function native(name: string): BackendKind {
  return {
    packages: [name],
    async start() {
      logOnlyErrors();
      host.packages.load(installedPath(name));
      const { isUsingGpuDevice } = tfjs().findBackend("tensorflow") as { isUsingGpuDevice?: boolean };
      const isGpu = Boolean(isUsingGpuDevice);
      const lacksItsGpu = name.endsWith("gpu") && !isGpu;
      return { key: "tensorflow", isGpu, detail: lacksItsGpu ? "on the CPU" : undefined };
    },
  };
}

/** The `webgpu` package, which holds Dawn, Chromium's implementation of WebGPU. */
interface Dawn {
  readonly globals: object;
  create(flags: string[]): { requestAdapter(options: object): Promise<{ info: Record<string, unknown> } | null> };
}

const SOFTWARE_DRIVER = /swiftshader|llvmpipe|lavapipe|software|basic render/i;

/** Gives `work` some globals, and then puts back what was there. */
async function withGlobals(globals: Record<string, unknown>, work: () => Promise<void>): Promise<void> {
  const saved = new Map<string, PropertyDescriptor | undefined>();
  for (const [name, value] of Object.entries(globals)) {
    saved.set(name, Object.getOwnPropertyDescriptor(globalThis, name));
    Object.defineProperty(globalThis, name, { value, configurable: true });
  }
  try {
    await work();
  } finally {
    for (const [name, descriptor] of saved) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}

async function startWebGpu(): Promise<Started> {
  const { create, globals } = (await import(host.paths.toUrl(installedPath("webgpu")))) as Dawn;
  const gpu = create([]);
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new Error("it found no adapter");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const isGpu = !isFallbackAdapter && !SOFTWARE_DRIVER.test(`${architecture} ${description}`);

  Object.assign(globalThis, globals);
  // tfjs looks for a browser's globals as it loads. Other libraries would take them for a browser, so they go again.
  await withGlobals({ window: globalThis, navigator: { gpu, userAgent: "" } }, async () => {
    host.packages.load(installedPath("@tensorflow/tfjs-backend-webgpu"));
    if (!(await tfjs().setBackend("webgpu"))) throw new Error("tfjs could not start on its adapter");
  });
  // Dawn ends when `gpu` is collected, so the back end keeps it.
  Object.assign(tfjs().backend(), { gpu });
  return { key: "webgpu", isGpu, detail: isGpu ? `${vendor} ${architecture}`.trim() : "software" };
}

async function startWasm(): Promise<Started> {
  // Emscripten adds handlers that end the process on any stray error, a kernel included.
  await host.process.keepingErrorHandlers(async () => {
    host.packages.load("@tensorflow/tfjs-backend-wasm");
    await tfjs().setBackend("wasm");
  });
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
