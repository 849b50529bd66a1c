import { Better } from './figure';
import { Run, Sample } from './model';

/** One value of a series, and where it comes from. */
export interface Point {
  readonly value: number;
  readonly iteration: number;
  readonly run: Run;
}

/** The values that measure the same thing, and so may be pooled or compared. */
export interface Series {
  /** Equal for like series, also between two calls of `groupSeries`. */
  readonly key: string;
  readonly metric: string;
  /** What tells the metric from others in its set. */
  readonly name?: string;
  readonly pods?: number;
  readonly parameters: Record<string, string>;
  readonly figure: string;
  readonly labels: Record<string, string>;
  readonly unit: string;
  readonly better: Better;
  readonly points: Point[];
}

function sortedEntries(record: Record<string, string>): [string, string][] {
  return Object.entries(record).sort(([a], [b]) => a < b ? -1 : 1);
}

/** A run's parameters as text, so that `4` and `"4"` are alike. */
export function parametersOf(run: Run): Record<string, string> {
  return Object.fromEntries(Object.entries(run.metadata.parameters ?? {})
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]));
}

/**
 * Groups samples that agree in metric, name, pods, parameters, figure, unit and labels, in the order in which they first
 * appear. Runs of every status count: leave out beforehand those that should not.
 */
export function groupSeries(runs: readonly Run[]): Series[] {
  const all = new Map<string, Series>();
  const labelKeys = new Map<Sample['labels'], string>(); // parsers share one object between samples with equal labels.
  for (const run of runs) {
    const { metric, metadata: { name, pods } } = run;
    const parameters = parametersOf(run);
    const runKey = JSON.stringify([metric, name, pods, sortedEntries(parameters)]);
    for (const { figure, labels, unit, better, value, iteration } of run.samples) {
      if (!labelKeys.has(labels)) {
        labelKeys.set(labels, JSON.stringify(sortedEntries(labels)));
      }
      const key = `${runKey}\n${figure}\n${labelKeys.get(labels)}\n${unit}`;
      let series = all.get(key);
      if (!series) {
        all.set(key, series = { key, metric, name, pods, parameters, figure, labels, unit, better, points: [] });
      }
      series.points.push({ value, iteration, run });
    }
  }
  return [...all.values()];
}

/** All values of a series. */
export function valuesOf(series: Series): number[] {
  return series.points.map(point => point.value);
}

/** The values of a series, a list for each start of the pods. A run that names no start is one of its own. */
export function valuesByStart(series: Series): number[][] {
  const starts = new Map<unknown, number[]>();
  for (const { run, value } of series.points) {
    const start = run.metadata.start || run;
    if (!starts.has(start)) {
      starts.set(start, []);
    }
    starts.get(start)!.push(value);
  }
  return [...starts.values()];
}

/** Labels or parameters for people to read: `benchmark=osu_bw size=8`. */
export function describeLabels(labels: Record<string, string>): string {
  return Object.entries(labels).map(([name, value]) => `${name}=${value}`).join(' ');
}
