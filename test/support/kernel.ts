import { kernelArgv } from "#dist/src/kernelspec/kernel-argv.js";
import { KernelSession } from "#dist/src/run/kernel-session.js";

/** A real kernel in a folder, with short ways to ask things of it. */
export async function startKernel(cwd) {
  const session = await KernelSession.launch({ argv: kernelArgv(), cwd, env: {} });
  const { client } = await session.connect();

  async function run(code, onMessage) {
    const messages = [];
    const reply = await client.execute({ code }, (message) => {
      messages.push({ type: message.header.msg_type, ...message.content });
      onMessage?.(messages.at(-1));
    });
    const all = (type) => messages.filter((it) => it.type === type);
    return {
      messages,
      value: all("execute_result")[0]?.data["text/plain"],
      printed: all("stream")
        .map((it) => it.text)
        .join(""),
      shown: all("display_data").map((it) => it.data["text/plain"]),
      error: reply.traceback?.join("\n"),
    };
  }

  /** The cursor is at the `‸`. */
  const at = async (type, marked) =>
    (await client.request(type, { code: marked.replace("‸", ""), cursor_pos: [...marked].indexOf("‸") })).content;
  return {
    client,
    run,
    stop: () => session.stop(),
    interrupt: () => client.request("interrupt_request", {}, { channel: "control" }),
    help: async (marked) => (await at("inspect_request", marked)).data["text/plain"],
    /** The code as each completion would leave it. */
    async complete(marked) {
      const { matches, cursor_start, cursor_end } = await at("complete_request", marked);
      const code = [...marked.replace("‸", "")];
      return matches.map((match) => code.toSpliced(cursor_start, cursor_end - cursor_start, match).join(""));
    },
  };
}
