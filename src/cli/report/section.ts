import { Conditions, conditionsOf, ResultSet, Trace, tracesOf } from './traces';
import { Run } from '../../results/model';

/** A run, with the set that it is in. */
export interface Entry {
  readonly run: Run;
  readonly set: number;
  readonly conditions: Conditions;
}

/** All that the page says of one metric. */
export interface Section {
  readonly metric: string;
  readonly anchor: string;
  /** Fewer pods before more. */
  readonly entries: Entry[];
  readonly traces: Trace[];
}

export function sectionsOf(sets: ResultSet[]): Section[] {
  const metrics = new Set(sets.flatMap(set => set.runs.map(run => run.metric)));
  return [...metrics].map((metric, index) => {
    const own = sets.map(({ name, runs }) => ({ name: sets.length > 1 ? name : '', runs: runs.filter(run => run.metric === metric) }));
    const entries = own.flatMap(({ name, runs }, set) => runs.map(run => ({ run, set, conditions: conditionsOf(name, run) })));
    return {
      metric,
      anchor: `metric-${index + 1}`,
      entries: entries.sort((a, b) => (a.run.metadata.pods ?? 0) - (b.run.metadata.pods ?? 0)),
      traces: tracesOf(own),
    };
  });
}
