import { sumOf } from "../numerics/arrays.js";

/** How much weight each pair of a label and a prediction has. */
export class Confusion {
  readonly #byLabel = new Map<number, Map<number, number>>();
  #total = 0;

  add(label: number, prediction: number, weight: number): void {
    const row = this.#byLabel.get(label) ?? new Map<number, number>();
    this.#byLabel.set(label, row.set(prediction, (row.get(prediction) ?? 0) + weight));
    this.#total += weight;
  }

  get labels(): number[] {
    return [...this.#byLabel.keys()].sort((a, b) => a - b);
  }

  get accuracy(): number {
    return sumOf(this.labels.map((label) => this.#cell(label, label))) / this.#total;
  }

  precision(label: number): number {
    return this.#cell(label, label) / this.#predicted(label) || 0;
  }

  recall(label: number): number {
    return this.#cell(label, label) / this.#actual(label);
  }

  falsePositiveRate(label: number): number {
    return (this.#predicted(label) - this.#cell(label, label)) / (this.#total - this.#actual(label));
  }

  fMeasure(label: number, beta: number): number {
    const precision = this.precision(label);
    const recall = this.recall(label);
    return ((1 + beta ** 2) * precision * recall) / (beta ** 2 * precision + recall) || 0;
  }

  /** A figure's mean over the labels, each counting as much as its rows. */
  weighted(figure: (label: number) => number): number {
    return sumOf(this.labels.map((label) => (figure(label) * this.#actual(label)) / this.#total));
  }

  #cell(label: number, prediction: number): number {
    return this.#byLabel.get(label)?.get(prediction) ?? 0;
  }

  #actual(label: number): number {
    return sumOf([...(this.#byLabel.get(label)?.values() ?? [])]);
  }

  #predicted(prediction: number): number {
    return sumOf(this.labels.map((label) => this.#cell(label, prediction)));
  }
}
