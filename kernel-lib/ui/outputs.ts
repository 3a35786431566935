import { DataFrame } from "../api/data-frame.js";
import { SparkSession } from "../api/spark-session.js";
import { Table, table } from "../api/table.js";
import { checkOptions } from "../core/errors/check-options.js";
import { invalidArgument } from "../core/errors/kindlab-error.js";
import { describeValue } from "../core/values/conform-value.js";
import { Chart } from "../extensions/charts/chart.js";
import type { MapOptions } from "../extensions/charts/options.js";
import { fillMarkdown } from "../runtime/display/display.js";
import { toJson } from "../runtime/display/record.js";
import { Container } from "./container.js";
import { chartHtml } from "./elements/chart.js";
import { type DownloadSource, downloadBytes } from "./elements/download.js";
import { imageHtml } from "./elements/image.js";
import { type MetricOptions, metricHtml } from "./elements/metric.js";
import { type TableOptions, tableElement } from "./elements/table.js";
import { asText, codeHtml, markdownHtml, mathHtml } from "./elements/text.js";
import { type Html, html } from "./html.js";

/** What an app can show. None of it needs `await`: tables and charts are computed when the page is drawn. */
export class Outputs extends Container {
  /**
   * The app's title.
   *
   * @example
   * ui.title("Customers");
   */
  title(text: string): void {
    this.#show(html`<h1>${asText(text)}</h1>`);
  }

  /**
   * A section's heading.
   *
   * @example
   * ui.header("Best countries");
   */
  header(text: string): void {
    this.#show(html`<h2>${asText(text)}</h2>`);
  }

  /**
   * A smaller heading.
   *
   * @example
   * ui.subheader("By month");
   */
  subheader(text: string): void {
    this.#show(html`<h3>${asText(text)}</h3>`);
  }

  /**
   * Markdown, in which HTML shows as text. As a template tag, it keeps the inserted values as plain text.
   *
   * @example
   * ui.markdown`The best is **${best.Country}**.`;
   */
  markdown(source: string | TemplateStringsArray, ...values: unknown[]): void {
    const text = fillMarkdown(
      typeof source === "string" || Array.isArray(source) ? source : asText(source),
      values.map(asText),
    );
    this.add(() => markdownHtml(text));
  }

  /**
   * A small note, as plain text.
   *
   * @example
   * ui.caption("Amounts are in pounds.");
   */
  caption(text: string): void {
    this.#show(html`<p class="kl-caption">${asText(text)}</p>`);
  }

  /**
   * Code, coloured if it is TypeScript, SQL, Python, JSON or Bash.
   *
   * @example
   * ui.code("SELECT * FROM sales", "sql");
   */
  code(code: string, language = "typescript"): void {
    const text = asText(code);
    this.add(() => codeHtml(text, language));
  }

  /**
   * A formula, written in TeX.
   *
   * @example
   * ui.math("\\hat{y} = a + bx");
   */
  math(tex: string): void {
    this.add(() => mathHtml(tex));
  }

  /**
   * A value as indented JSON.
   *
   * @example
   * ui.json({ k: 3, seed: 1 });
   */
  json(value: unknown): void {
    this.code(JSON.stringify(toJson(value, "ui.json"), null, 2), "json");
  }

  /**
   * An image, from a local file or from bytes.
   *
   * @example
   * ui.image("logo.png", { caption: "Our shop" });
   */
  image(source: string | Uint8Array, { caption }: { caption?: string } = {}): void {
    this.add(() => imageHtml(source, caption));
  }

  /**
   * One large figure, and how it has changed.
   *
   * @example
   * ui.metric("Revenue", 8_721_000, { delta: "+4%" });
   */
  metric(label: string, value: number | bigint | string, options: MetricOptions = {}): void {
    this.#show(metricHtml(label, value, checkOptions(options, ["delta", "inverse"])));
  }

  /**
   * A table to sort, filter, search, page through and download. Only one page leaves the engine.
   *
   * @example
   * ui.table(customers, { pageSize: 20 });
   */
  table(rows: DataFrame | Table | readonly object[], options: TableOptions = {}): void {
    if (Array.isArray(rows) && rows.length === 0) {
      this.caption("There are no rows.");
      return;
    }
    const { columns, locale, ...paging } = checkOptions(options, ["pageSize", "key", "columns", "locale"]);
    if (rows instanceof Table && (columns || locale)) {
      throw invalidArgument("Give `columns` and `locale` to table() or to ui.table, and not to both.");
    }
    this.add(
      tableElement(this.place, rows instanceof Table ? rows : table(frameOf(rows), { columns, locale }), paging),
    );
  }

  /**
   * A chart, fitted to the page.
   *
   * @example
   * ui.chart(top.plot.bar({ x: "Country", y: "Revenue" }));
   */
  chart(chart: Chart): void {
    if (!(chart instanceof Chart)) {
      throw invalidArgument(`ui.chart needs a chart, such as df.plot.bar(…), not ${describeValue(chart)}.`);
    }
    this.add((canvas) => chartHtml(chart, canvas));
  }

  /**
   * The rows as dots on a map.
   *
   * @example
   * ui.map(stores, { longitude: "Longitude", latitude: "Latitude" });
   */
  map(df: DataFrame, options: MapOptions): void {
    this.chart(df.plot.map(options));
  }

  /**
   * A neutral message.
   *
   * @example
   * ui.info("Choose a file to begin.");
   */
  info(text: string): void {
    this.#message("info", text);
  }

  /**
   * A message of good news.
   *
   * @example
   * ui.success("This order should make a profit.");
   */
  success(text: string): void {
    this.#message("success", text);
  }

  /**
   * A message that calls for care.
   *
   * @example
   * ui.warning("Few customers match.");
   */
  warning(text: string): void {
    this.#message("warning", text);
  }

  /**
   * A message that something is wrong.
   *
   * @example
   * ui.error("The file has no Sales column.");
   */
  error(text: string): void {
    this.#message("error", text);
  }

  /**
   * A button that saves a file, which is made only then. A DataFrame becomes CSV in which no text can run as a formula.
   *
   * @example
   * ui.download("Save these customers", churned, { fileName: "churned.csv" });
   */
  download(label: string, source: DownloadSource, { fileName }: { fileName?: string } = {}): void {
    const { run, path } = this.place;
    const id = run.idFor(path, "download", label);
    const name = fileName ?? (source instanceof DataFrame ? "data.csv" : "download");
    run.downloads.set(id, { name, content: () => downloadBytes(source) });
    this.add(({ view }) =>
      view
        ? html`<div data-key="${id}"><button type="button" class="kl-button" data-download="${id}">${label}</button></div>`
        : html`<div><span class="kl-button">${label}</span></div>`,
    );
  }

  #show(content: Html): void {
    this.add(() => content);
  }

  #message(kind: string, text: string): void {
    const role = kind === "error" ? "alert" : "status";
    this.#show(html`<div class="kl-message kl-${kind}" role="${role}">${asText(text)}</div>`);
  }
}

function frameOf(rows: DataFrame | readonly object[]): DataFrame {
  return rows instanceof DataFrame ? rows : SparkSession.builder.getOrCreate().createDataFrame(rows);
}
