// A prebuilt JupyterLab extension, written by hand so that it needs no bundler. JupyterLab loads this script, gives `init`
// the packages that it shares, and asks `get` for the plugins.
(() => {
  const NAME = "kindlab-jupyterlab";
  /** `%%sql`, after any cell options and `%%time`, as the kernel reads it. */
  const SQL_CELL = /^\s*(?:(?:(?:\/\/|--) ?\|.*\n|%%time\b)\s*)*%%sql\b/;
  const HEAD_CHARACTERS = 4000;
  /** Of JupyterLab's dialects, MySQL's quotes as Spark's does: names in backticks, and text in either quote. */
  const SQL_TYPE = "text/x-mysql";

  let sharedPackages;

  async function shared(name) {
    const [provider] = Object.values(sharedPackages[name]);
    return (await provider.get())();
  }

  async function sqlCellsPlugin() {
    const { EditorExtensionRegistry, IEditorExtensionRegistry, IEditorLanguageRegistry } =
      await shared("@jupyterlab/codemirror");
    const { Compartment, EditorState, Prec } = await shared("@codemirror/state");
    const { ViewPlugin } = await shared("@codemirror/view");

    /** Puts SQL ahead of an editor's own language for as long as it holds a `%%sql` cell of TypeScript's. */
    function switchToSql(model, sql) {
      const language = new Compartment();
      const changeFor = (state, doc) => {
        const isSql = model.mimeType.includes("typescript") && SQL_CELL.test(doc.sliceString(0, HEAD_CHARACTERS));
        const wasSql = language.get(state) === sql;
        return isSql === wasSql ? null : { effects: language.reconfigure(isSql ? sql : []) };
      };
      const onOpening = ViewPlugin.define((view) => {
        // An editor takes no transaction while it is being made.
        queueMicrotask(() => {
          const change = changeFor(view.state, view.state.doc);
          if (change) view.dispatch(change);
        });
        return {};
      });
      const onChange = EditorState.transactionExtender.of(({ startState, newDoc, effects }) => {
        const isOwn = effects.some(({ value }) => value?.compartment === language);
        return isOwn ? null : changeFor(startState, newDoc);
      });
      return [Prec.highest(language.of([])), onOpening, onChange];
    }

    return {
      id: `${NAME}:sql-cells`,
      description: "Highlights %%sql cells as SQL.",
      autoStart: true,
      requires: [IEditorExtensionRegistry, IEditorLanguageRegistry],
      async activate(_app, extensions, languages) {
        const { support } = await languages.getLanguage(SQL_TYPE);
        extensions.addExtension({
          name: `${NAME}:sql-cells`,
          factory: ({ model }) => EditorExtensionRegistry.createImmutableExtension(switchToSql(model, support)),
        });
      },
    };
  }

  /** A completion replaces one stretch of a cell. So this asks the kernel for plain names, and adds the import itself. */
  async function importsPlugin() {
    const { ICompletionProviderManager } = await shared("@jupyterlab/completer");
    const { INotebookTracker } = await shared("@jupyterlab/notebook");
    return {
      id: `${NAME}:imports`,
      description: "Adds the import of a name of kindlab's that Tab has completed.",
      autoStart: true,
      requires: [ICompletionProviderManager, INotebookTracker],
      activate(_app, completer, notebooks) {
        let offer;
        const takeOverImports = async (kernel) => {
          if ((await kernel?.info)?.implementation !== "kindlab") return;
          const requestComplete = kernel.requestComplete.bind(kernel);
          kernel.requestComplete = async (content) => {
            const cell = notebooks.activeCell;
            const reply = await requestComplete({ ...content, kindlab_adds_imports: true });
            offer = { cell, imports: new Map(Object.entries(reply.content.metadata?.kindlab?.imports ?? {})) };
            return reply;
          };
        };
        notebooks.widgetAdded.connect((_tracker, { sessionContext }) => {
          sessionContext.kernelChanged.connect((_context, { newValue }) => takeOverImports(newValue));
          void takeOverImports(sessionContext.session?.kernel);
        });
        completer.selected?.connect((_completer, { insertText }) => {
          const insertion = offer?.imports.get(insertText);
          if (!insertion || offer.cell !== notebooks.activeCell || !offer.cell.editor?.hasFocus()) return;
          const view = offer.cell.editor.editor;
          offer = undefined;
          // After JupyterLab has put in the name, whose place the import would move.
          queueMicrotask(() => view.dispatch({ changes: { from: insertion.at, insert: insertion.text } }));
        });
      },
    };
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[NAME] = {
    init(packages) {
      sharedPackages = packages;
    },
    async get() {
      const plugins = await Promise.all([sqlCellsPlugin(), importsPlugin()]);
      return () => ({ __esModule: true, default: plugins });
    },
  };
})();
