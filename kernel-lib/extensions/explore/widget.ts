import type { Comm, CommOptions } from "../../host/front-end.js";

export interface WidgetOptions {
  readonly name: string;
  readonly script: string;
  readonly style: string;
  /** What the script can read from its model. */
  readonly values?: object;
  onMessage(content: Record<string, unknown>): void;
  onClose?(): void;
}

export interface Widget {
  readonly id: string;
  send(content: object): void;
}

/** An anywidget model, which runs a script in the notebook's page and trades custom messages with it. */
export function openWidget(openComm: (options: CommOptions) => Comm, options: WidgetOptions): Widget {
  const state = {
    ...options.values,
    _model_module: "anywidget",
    _model_module_version: "*",
    _view_module: "anywidget",
    _view_module_version: "*",
    _model_name: "AnyModel",
    _view_name: "AnyView",
    _anywidget_id: options.name,
    _esm: options.script,
    _css: options.style,
  };
  const comm: Comm = openComm({
    target: "jupyter.widget",
    data: { state, buffer_paths: [] },
    metadata: { version: "2.1.0" },
    onMessage({ method, content }) {
      if (method === "request_state") comm.send({ method: "update", state, buffer_paths: [] });
      if (method === "custom") options.onMessage(Object(content));
    },
    onClose: options.onClose,
  });
  return { id: comm.id, send: (content) => comm.send({ method: "custom", content }) };
}
