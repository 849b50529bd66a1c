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
  const all: Series[] = [];
  // There may be millions of samples, so no key is put together for each: parsers share one object between equal labels.
  const byRun = new Map<string, Map<string, Series[]>>();
  const labelKeys = new Map<Sample['labels'], string>();
  for (const run of runs) {
    const { metric, metadata: { name, pods } } = run;
    const parameters = parametersOf(run);
    const runKey = JSON.stringify([metric, name, pods, sortedEntries(parameters)]);
    const byLabels = byRun.get(runKey) ?? store(byRun, runKey, new Map<string, Series[]>());
    for (const { figure, labels, unit, better, value, iteration } of run.samples) {
      const labelKey = labelKeys.get(labels) ?? store(labelKeys, labels, JSON.stringify(sortedEntries(labels)));
      const candidates = byLabels.get(labelKey) ?? store(byLabels, labelKey, []);
      let series = candidates.find(each => each.figure === figure && each.unit === unit);
      if (!series) {
        series = { key: `${runKey}\n${figure}\n${labelKey}\n${unit}`, metric, name, pods, parameters, figure, labels, unit, better, points: [] };
        candidates.push(series);
        all.push(series);
      }
      series.points.push({ value, iteration, run });
    }
  }
  return all;
}

function store<K, V>(map: Map<K, V>, key: K, value: V): V {
  map.set(key, value);
  return value;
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
