import { once } from "node:events";
import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { serve, Visitor } from "#dist/bench/visitor.js";
import { kindlab } from "../../support/command-line.ts";
import { code, folderWith, ipynb, text } from "../../support/notebooks.ts";

const NOTEBOOK = ipynb([
  text("# Shop <b>"),
  code('const name = "world";', "parameters"),
  code(`import { app } from "kindlab/ui";
    let runs = 0;
    await app((ui) => {
      const size = ui.slider("Size");
      if (size === 13) throw new Error("Unlucky");
      if (size === 99) process.exit(3);
      ui.caption(\`Hello \${name}: size \${size}, run \${++runs}\`);
    });`),
]);

/** In place of ngrok's SDK: a proxy on loopback, which gives the app a public name as a tunnel does. */
const PROXY = `
  const http = require("node:http"), net = require("node:net");
  exports.forward = async ({ addr }) => {
    const [host, port] = addr.split(":");
    const proxy = net.createServer((socket) => socket.on("error", () => {}).pipe(net.connect(port, host).on("error", () => {})).pipe(socket));
    await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
    return { url: () => "http://shop.example:" + proxy.address().port, close: async () => void proxy.close() };
  };`;

async function start(args = [], { files, env } = {}) {
  const served = await serve(["a.ipynb", ...args], { cwd: folderWith({ "a.ipynb": NOTEBOOK, ...files }), env });
  onTestFinished(() => served.child.kill());
  return served;
}

/** Always asks 127.0.0.1, whatever host the address names. */
async function fetchPage(url, headers = {}) {
  const [response] = await once(
    get({
      host: "127.0.0.1",
      port: url.port,
      path: url.pathname + url.search,
      headers: { host: url.host, ...headers },
    }),
    "response",
  );
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") };
}

test("serves on loopback, runs the notebook once, and keeps visitors and their errors apart", async () => {
  const {
    urls: [site],
    child,
  } = await start(["-p", "name=you"]);
  expect([site.hostname, site.search]).toEqual(["127.0.0.1", ""]);
  const page = await fetchPage(site);
  expect([page.body, page.headers["content-security-policy"]]).toEqual([
    expect.stringContaining("<title>Shop &lt;b&gt;"),
    expect.stringContaining("default-src 'none'"),
  ]);

  const first = await Visitor.arrive(site);
  const second = await Visitor.arrive(site);
  await first.set("Size", 13);
  await second.set("Size", 5);
  expect([first.html, second.html]).toEqual([
    expect.stringContaining("Unlucky"),
    expect.stringContaining("Hello you: size 5, run 4"),
  ]);

  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([0, null]);
});

test("refuses other hosts and origins, and messages or visitors past its limits", async () => {
  const {
    urls: [site],
  } = await start(["--max-visitors", "2"]);
  expect((await fetchPage(site, { host: "other.example" })).status).toBe(403);
  for (const origin of ["http://other.example", "http://127.0.0.1:1", "null"])
    await expect(Visitor.arrive(site, { origin })).rejects.toThrow(/403/);

  const steady = await Visitor.arrive(site, { origin: site.origin });
  for (const [junk, closing] of [
    ["{", 1008],
    [`{"type":"input","values":${"[".repeat(1e5)}${"]".repeat(1e5)}}`, 1008],
    ["x".repeat(29 * 2 ** 20), 1009],
  ]) {
    const { socket } = await Visitor.arrive(site);
    socket.on("error", () => {}).send(junk);
    expect(await new Promise((resolve) => socket.on("close", resolve))).toBe(closing);
  }
  await Visitor.arrive(site);
  await expect(Visitor.arrive(site)).rejects.toThrow(/limit of 2 visitors/);
  expect(await steady.set("Size", 7)).toMatchObject({ type: "draw" });
});

test("a shared app needs its token, through the proxy and without it", async () => {
  const { urls } = await start(["--share"], {
    files: { "node_modules/@ngrok/ngrok/index.js": PROXY },
    env: { NGROK_AUTHTOKEN: "unused" },
  });
  const [local, shared] = urls;
  for (const url of urls) {
    for (const query of ["", "?token=wrong"]) expect((await fetchPage(new URL(`/${query}`, url))).status).toBe(401);
  }
  await expect(Visitor.arrive(new URL("/", local))).rejects.toThrow(/401/);

  const [cookie] = (await fetchPage(shared)).headers["set-cookie"][0].split(";");
  expect((await fetchPage(new URL("/page.js", shared), { cookie })).status).toBe(200);
  const visitor = await Visitor.arrive(new URL(`http://127.0.0.1:${shared.port}/`), {
    origin: shared.origin,
    headers: { host: shared.host, cookie },
  });
  expect(visitor.html).toContain("Hello world");
});

test("any address but loopback needs a token", async () => {
  const {
    urls: [site],
  } = await start(["--host", "0.0.0.0"]);
  expect([(await fetchPage(new URL("/", site))).status, (await fetchPage(site)).status]).toEqual([401, 200]);
});

test("exits with 1 if the kernel dies", async () => {
  const {
    urls: [site],
    child,
  } = await start();
  const closed = once(child, "close");
  await expect((await Visitor.arrive(site)).set("Size", 99)).rejects.toThrow(/Closed/);
  expect(await closed).toEqual([1, null]);
});

test.each([
  [["plain.ipynb"], 1, /shows no app/],
  [["a.ipynb", "--share"], 1, /npm install @ngrok\/ngrok/],
  [["a.ipynb", "--max-visitors", "many"], 2, /--max-visitors needs a whole number/],
])("serve %j says what is wrong", async (args, exit, message) => {
  const cwd = folderWith({ "a.ipynb": NOTEBOOK, "plain.ipynb": ipynb([code("1")]) });
  expect(await kindlab(["serve", "--port", "0", ...args], { cwd })).toMatchObject({
    code: exit,
    stderr: expect.stringMatching(message),
  });
});
